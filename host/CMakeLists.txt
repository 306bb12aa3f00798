rasterlab_library(host commands debugger files fonts guide measure meshes modes pictures plots reports runs sweep waveforms)
rasterlab_sees(rasterlab_host emulator firmware host)
rasterlab_embed(rasterlab_host example_files WHOLE_NAMES ../docs/examples/*.*)
rasterlab_embed(rasterlab_host glossary_page ../docs/glossary.md)
target_compile_definitions(rasterlab_host PRIVATE RASTERLAB_VERSION="${PROJECT_VERSION}")
target_link_libraries(rasterlab_host
    PUBLIC rasterlab::firmware
    PRIVATE PNG::PNG GIF::GIF ZLIB::ZLIB Freetype::Freetype Threads::Threads PkgConfig::rasterlab_assimp
            $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
if(RASTERLAB_WINDOW)
    rasterlab_sources(rasterlab_host window)
    target_link_libraries(rasterlab_host PRIVATE SDL2::SDL2 Fontconfig::Fontconfig PkgConfig::rasterlab_imgui)
else()
    target_sources(rasterlab_host PRIVATE no_window.cpp)
endif()
if(RASTERLAB_SDL_IMAGE)
    target_sources(rasterlab_host PRIVATE sdl_image.cpp)
    target_link_libraries(rasterlab_host PRIVATE PkgConfig::rasterlab_sdl_image)
else()
    target_sources(rasterlab_host PRIVATE no_sdl_image.cpp)
endif()

if(RASTERLAB_TEST_KIT)
    # For the picture files of ShowsFrame.
    target_link_libraries(rasterlab_testing PRIVATE rasterlab::host)
endif()

rasterlab_library(main main)
rasterlab_sees(rasterlab_main emulator firmware host)
target_link_libraries(rasterlab_main PUBLIC rasterlab::host)

add_executable(rasterlab no_extra_instructions.cpp)
add_executable(rasterlab::rasterlab ALIAS rasterlab)
rasterlab_sources(rasterlab)
target_link_libraries(rasterlab PRIVATE rasterlab::main)
set_target_properties(rasterlab PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(PROJECT_IS_TOP_LEVEL)
    add_subdirectory(web)
endif()
