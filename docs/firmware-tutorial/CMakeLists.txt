cmake_minimum_required(VERSION 3.25)
project(round_rect CXX)

# Unoptimised, the simulator is some ten times slower.
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(RASTERLAB_GIT "" CACHE STRING "Build rasterlab from this git URL, not from an installed copy")
if(RASTERLAB_GIT)
    include(FetchContent)
    FetchContent_Declare(rasterlab GIT_REPOSITORY ${RASTERLAB_GIT} GIT_TAG origin/HEAD)
    FetchContent_MakeAvailable(rasterlab)
else()
    find_package(rasterlab 1.1 REQUIRED)
endif()

# The whole program, window included, with the new instruction.
add_executable(my_rasterlab round_rect.cpp)
target_link_libraries(my_rasterlab PRIVATE rasterlab::main)

add_executable(round_rect_test round_rect.cpp round_rect_test.cpp more_test.cpp)
target_link_libraries(round_rect_test PRIVATE rasterlab::testing)
