# Builds the library with cargo, and offers it as ferrogl::GL.

find_program(FERROGL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
if(PROJECT_IS_TOP_LEVEL)
    set(default_target_dir "${PROJECT_SOURCE_DIR}/target")
else()
    set(default_target_dir "${PROJECT_BINARY_DIR}/cargo")
endif()
set(FERROGL_CARGO_TARGET_DIR "${default_target_dir}" CACHE PATH "Where cargo builds ferrogl")

# The library's SONAME is libGL.so.1, so programs find it through a folder that has it under that name.
set(library_dir "${PROJECT_BINARY_DIR}/lib/ferrogl")
file(MAKE_DIRECTORY "${library_dir}")
file(CREATE_LINK libferrogl.so "${library_dir}/libGL.so.1" SYMBOLIC)

add_custom_target(ferrogl_cargo ALL
    COMMAND "${FERROGL_CARGO}" build --release --locked --target-dir "${FERROGL_CARGO_TARGET_DIR}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${FERROGL_CARGO_TARGET_DIR}/release/libferrogl.so" "${library_dir}"
    BYPRODUCTS "${library_dir}/libferrogl.so"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)

add_library(ferrogl::GL SHARED IMPORTED GLOBAL)
set_target_properties(ferrogl::GL PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libferrogl.so"
    IMPORTED_SONAME libGL.so.1
    INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
add_dependencies(ferrogl::GL ferrogl_cargo)
