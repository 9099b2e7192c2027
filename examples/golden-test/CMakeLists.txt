# A project of its own. It uses an installed ferrogl, or with -DFERROGL_GIT=URL it fetches and builds one.

cmake_minimum_required(VERSION 3.21)
project(golden_test C)

if(FERROGL_GIT)
    include(FetchContent)
    FetchContent_Declare(ferrogl GIT_REPOSITORY "${FERROGL_GIT}" GIT_TAG main)
    FetchContent_MakeAvailable(ferrogl)
else()
    find_package(ferrogl 0.1 REQUIRED)
endif()

add_executable(triangle triangle.c)
target_link_libraries(triangle ferrogl::GL)

enable_testing()
add_test(NAME triangle COMMAND triangle "${CMAKE_CURRENT_SOURCE_DIR}/triangle.png")
