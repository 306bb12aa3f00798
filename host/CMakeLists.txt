rasterlab_library(host commands debugger files fonts modes pictures reports runs sweep)
rasterlab_sees(rasterlab_host emulator firmware host)
rasterlab_embed(rasterlab_host example_files WHOLE_NAMES ../docs/examples/*.*)
target_compile_definitions(rasterlab_host PRIVATE RASTERLAB_VERSION="${PROJECT_VERSION}")
target_link_libraries(rasterlab_host
    PUBLIC rasterlab::firmware
    PRIVATE PNG::PNG ZLIB::ZLIB Freetype::Freetype Threads::Threads
            $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
if(RASTERLAB_WINDOW)
    rasterlab_sources(rasterlab_host window)
    target_link_libraries(rasterlab_host PRIVATE SDL2::SDL2 PkgConfig::rasterlab_imgui)
else()
    target_sources(rasterlab_host PRIVATE no_window.cpp)
endif()

rasterlab_library(main main)
rasterlab_sees(rasterlab_main emulator firmware host)
target_link_libraries(rasterlab_main PUBLIC rasterlab::host)

add_executable(rasterlab no_extra_instructions.cpp)
add_executable(rasterlab::rasterlab ALIAS rasterlab)
rasterlab_sources(rasterlab)
target_link_libraries(rasterlab PRIVATE rasterlab::main)
set_target_properties(rasterlab PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
