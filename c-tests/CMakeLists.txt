find_package(Threads REQUIRED)
find_package(X11)

add_compile_options(-O1 -g)
add_library(harness STATIC support/harness.c)
target_include_directories(harness PUBLIC support)
target_link_libraries(harness PUBLIC ferrogl::GL Threads::Threads m ${CMAKE_DL_LIBS})

file(GLOB sources RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS */*.c)
list(FILTER sources EXCLUDE REGEX "^support/")
find_path(GLX_INCLUDE_DIR GL/glx.h)
find_path(EGL_INCLUDE_DIR EGL/egl.h)
if(NOT (X11_FOUND AND GLX_INCLUDE_DIR AND EGL_INCLUDE_DIR))
    message(STATUS "The headers of Xlib, GLX or EGL are missing, so the tests in c-tests/x11 are left out")
    list(FILTER sources EXCLUDE REGEX "^x11/")
endif()

# The tests' RPATH gives the bare name to ferrogl.
find_file(MESA_OSMESA libOSMesa.so.8 PATHS ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES} NO_DEFAULT_PATH)
target_compile_definitions(harness PUBLIC "MESA_OSMESA=\"${MESA_OSMESA}\"")

# Run by `ctest -C Valgrind -L valgrind`. The exhaustive tests take long that way, and are also labelled slow.
set(valgrind valgrind --quiet --error-exitcode=99 --fair-sched=yes --leak-check=full --show-leak-kinds=definite
    --errors-for-leak-kinds=definite "--suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/valgrind.supp")
set(slow drawing/identical drawing/routes pixels/properties textures/cross_product)

foreach(source IN LISTS sources)
    string(REGEX REPLACE "\\.c$" "" name "${source}")
    string(REPLACE "/" "-" program "${name}")
    add_executable(${program} ${source})
    target_link_libraries(${program} harness)
    if(name MATCHES "^x11/")
        target_link_libraries(${program} X11::X11)
    endif()
    add_test(NAME ${name} COMMAND ${program})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
    # Valgrind's own memory would spoil the tests that limit or measure the process's.
    if(NOT name MATCHES "/(exhaustion|memory)$")
        add_test(NAME valgrind/${name} CONFIGURATIONS Valgrind COMMAND ${valgrind} $<TARGET_FILE:${program}>)
        set_tests_properties(valgrind/${name} PROPERTIES LABELS valgrind TIMEOUT 3600)
        if(name IN_LIST slow)
            set_property(TEST valgrind/${name} APPEND PROPERTY LABELS slow)
        endif()
    endif()
endforeach()
