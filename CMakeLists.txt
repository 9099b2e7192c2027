cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(ferrogl VERSION ${version} DESCRIPTION "A drop-in software libGL" LANGUAGES C)

option(FERROGL_BUILD_TESTS "Build ferrogl's tests and examples" ${PROJECT_IS_TOP_LEVEL})

include(cmake/library.cmake)
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
endif()

if(FERROGL_BUILD_TESTS)
    enable_testing()
    add_compile_options(-Wall -Wextra -Werror)
    add_subdirectory(examples)
    add_subdirectory(c-tests)
endif()
