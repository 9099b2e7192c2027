# Builds the library with cargo, and offers it as ferrogl::GL.

find_program(FERROGL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
if(PROJECT_IS_TOP_LEVEL)
    set(default_target_dir "${PROJECT_SOURCE_DIR}/target")
else()
    set(default_target_dir "${PROJECT_BINARY_DIR}/cargo")
endif()
set(FERROGL_CARGO_TARGET_DIR "${default_target_dir}" CACHE PATH "Where cargo builds ferrogl")
set(cargo_output "${FERROGL_CARGO_TARGET_DIR}/release")

# The build tree is laid out as an installation is. The library's SONAME is libGL.so.1, so programs find it only through
# a folder that has it under that name.
set(library_dir "${PROJECT_BINARY_DIR}/lib/ferrogl")
set(launcher "${PROJECT_BINARY_DIR}/bin/ferrogl")
file(MAKE_DIRECTORY "${library_dir}" "${PROJECT_BINARY_DIR}/bin")
file(STRINGS cmake/drop-in-names.txt drop_in_names)
foreach(name IN LISTS drop_in_names)
    file(CREATE_LINK libferrogl.so "${library_dir}/${name}" SYMBOLIC)
endforeach()

add_custom_target(ferrogl_cargo ALL
    COMMAND "${FERROGL_CARGO}" build --release --locked --workspace --target-dir "${FERROGL_CARGO_TARGET_DIR}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_output}/libferrogl.so" "${library_dir}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_output}/ferrogl" "${launcher}"
    BYPRODUCTS "${library_dir}/libferrogl.so" "${launcher}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)

set(include_dir "${PROJECT_SOURCE_DIR}/include")
include(cmake/targets.cmake)
add_dependencies(ferrogl::GL ferrogl_cargo)
add_dependencies(ferrogl::launcher ferrogl_cargo)
