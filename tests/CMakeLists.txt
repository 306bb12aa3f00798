# Gives `target` the files of the folders that follow, and sight of the whole project.
function(rasterlab_test_sources target)
    rasterlab_sources(${target} ${ARGN})
    rasterlab_sees(${target} emulator firmware host tests)
    target_link_libraries(${target} PRIVATE rasterlab::host nlohmann_json::nlohmann_json)
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

add_library(rasterlab_test_support STATIC)
rasterlab_test_sources(rasterlab_test_support reference support)
target_compile_definitions(rasterlab_test_support PRIVATE
    RASTERLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}" RASTERLAB_BINARY_DIR="${PROJECT_BINARY_DIR}")

if(RASTERLAB_BENCHMARKS)
    find_package(benchmark REQUIRED)
    find_package(SDL2 REQUIRED)
    find_package(PkgConfig REQUIRED)
    pkg_check_modules(pixman REQUIRED IMPORTED_TARGET pixman-1)
    add_executable(rasterlab_bench EXCLUDE_FROM_ALL)
    rasterlab_test_sources(rasterlab_bench bench)
    target_link_libraries(rasterlab_bench PRIVATE
        rasterlab_test_support benchmark::benchmark SDL2::SDL2 PkgConfig::pixman)
endif()

if(NOT RASTERLAB_TESTS)
    return()
endif()

find_package(rapidcheck REQUIRED)
include(GoogleTest)

# The tests run for seconds and compile for minutes, so they are not optimised.
function(rasterlab_test_program folder)
    add_executable(${folder}_tests)
    rasterlab_test_sources(${folder}_tests ${folder})
    target_compile_options(${folder}_tests PRIVATE -O0)
    target_link_libraries(${folder}_tests PRIVATE rasterlab_test_support rasterlab::testing ${ARGN})
    gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
endfunction()

rasterlab_test_program(emulator)
rasterlab_test_program(firmware rapidcheck)
