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

# Run by `ctest -C Valgrind -L valgrind`.
set(valgrind valgrind --quiet --error-exitcode=99 --fair-sched=yes --leak-check=full --show-leak-kinds=definite,indirect
    --errors-for-leak-kinds=definite,indirect)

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
        set_tests_properties(valgrind/${name} PROPERTIES LABELS valgrind TIMEOUT 900)
    endif()
endforeach()
