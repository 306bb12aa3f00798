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

find_package(PkgConfig REQUIRED)
if(NOT RASTERLAB_SANITIZE)
    pkg_check_modules(osmesa REQUIRED IMPORTED_TARGET osmesa)
endif()

if(RASTERLAB_BENCHMARKS)
    find_package(benchmark REQUIRED)
    find_package(SDL2 REQUIRED)
    pkg_check_modules(pixman REQUIRED IMPORTED_TARGET pixman-1)
    add_executable(rasterlab_bench EXCLUDE_FROM_ALL)
    rasterlab_test_sources(rasterlab_bench bench)
    target_link_libraries(rasterlab_bench PRIVATE
        rasterlab_test_support benchmark::benchmark SDL2::SDL2 PkgConfig::pixman PkgConfig::osmesa)
endif()

if(NOT RASTERLAB_TESTS)
    return()
endif()

if(NOT RASTERLAB_WINDOW OR NOT RASTERLAB_TEST_KIT)
    message(FATAL_ERROR "RASTERLAB_TESTS needs RASTERLAB_WINDOW and RASTERLAB_TEST_KIT")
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
rasterlab_test_program(host GIF::GIF PNG::PNG SDL2::SDL2)
add_dependencies(host_tests rasterlab)
target_compile_definitions(host_tests PRIVATE RASTERLAB_SANITIZED=$<BOOL:${RASTERLAB_SANITIZE}>)

foreach(script bursts data debugging fitting keyboards layers lessons machine measuring playing reloading scripts tints views)
    add_test(NAME Window.${script} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/window/${script}.sh)
    set_tests_properties(Window.${script} PROPERTIES TIMEOUT 300 ENVIRONMENT RASTERLAB=$<TARGET_FILE:rasterlab>)
endforeach()

if(RASTERLAB_SANITIZE)
    add_executable(rasterlab_fuzz)
    rasterlab_test_sources(rasterlab_fuzz fuzz)
    target_link_libraries(rasterlab_fuzz PRIVATE rasterlab_test_support -fsanitize=fuzzer)
    foreach(target assembler binary font input machine mesh modes options palette picture waveform words)
        add_test(NAME Fuzz.${target} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/run.sh
                 ${PROJECT_BINARY_DIR} ${target} -seed=1 -runs=2000)
    endforeach()
else()
    pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
    rasterlab_test_program(oracle PkgConfig::cairo PkgConfig::osmesa)
    add_executable(write_manual)
    rasterlab_test_sources(write_manual manual)
    target_compile_options(write_manual PRIVATE -O0)
    target_link_libraries(write_manual PRIVATE rasterlab_test_support)
    add_test(NAME Manual.IsUpToDate COMMAND write_manual --check)
    file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ../README.md ../docs/*.md)
    foreach(page IN LISTS pages)
        add_test(NAME Manual.${page} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual/follow.sh ${PROJECT_BINARY_DIR} ${page})
    endforeach()

    add_test(NAME Package.Installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/installed.sh ${PROJECT_BINARY_DIR})
    add_test(NAME Package.Fetched COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/fetched.sh)
    set_tests_properties(Package.Fetched PROPERTIES COST 100)  # the longest starts first
endif()

# So that the lint sees the tutorial.
add_library(tutorial_sources OBJECT EXCLUDE_FROM_ALL)
rasterlab_sources(tutorial_sources ../docs/firmware-tutorial)
target_link_libraries(tutorial_sources PRIVATE rasterlab::testing)
