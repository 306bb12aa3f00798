if(NOT EMSCRIPTEN)
    add_executable(pack_artwork EXCLUDE_FROM_ALL pack_artwork.cpp)
    add_executable(native_bridge EXCLUDE_FROM_ALL
        tests/native_bridge.cpp bridge/answers.cpp bridge/bridge.cpp bridge/work.cpp)
    # So that the lint sees the rest of the bridge.
    add_library(wasm_only_sources OBJECT EXCLUDE_FROM_ALL bridge/exports.cpp bridge/readers.cpp)
    foreach(target pack_artwork native_bridge wasm_only_sources)
        rasterlab_sources(${target})
        rasterlab_sees(${target} emulator firmware host)
        target_compile_definitions(${target} PRIVATE RASTERLAB_VERSION="${PROJECT_VERSION}")
        target_link_libraries(${target} PRIVATE rasterlab::host nlohmann_json::nlohmann_json)
        set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    endforeach()
    return()
endif()

# The part of host/ that the page uses. bridge/readers.cpp stands in for the rest.
set(shared
    debugger/access_log debugger/burst_log debugger/bus_map debugger/data_watch debugger/monitor
    debugger/fifo_levels debugger/layer_pixels debugger/moved_lines debugger/pixel_log debugger/session
    files/binary_palette files/disk_files files/hex_palette files/input files/output files/palette_file files/word_file
    fonts/bdf_check fonts/character_set fonts/font_builder fonts/font_file fonts/hex_font fonts/psf_font fonts/rom_font
    meshes/mesh_builder meshes/normals
    pictures/frame_comparison pictures/palette_choice pictures/picture pictures/reduction pictures/screen pictures/stereo_pair
    reports/budget_report reports/budget_volumes reports/flicker_words reports/json_report reports/rasterizer_report
    reports/run_report reports/run_summary reports/text_format reports/verdict
    runs/demo runs/frame_files runs/job runs/lesson runs/project runs/resource_files)
list(TRANSFORM shared REPLACE ".+" "../\\0.cpp")

add_executable(simulator ${shared})
rasterlab_sources(simulator bridge ../guide)
rasterlab_sees(simulator emulator firmware host)
rasterlab_embed(simulator example_files WHOLE_NAMES ../../docs/examples/*.*)
rasterlab_embed(simulator glossary_page ../../docs/glossary.md)
rasterlab_embed(simulator artwork_files WHOLE_NAMES ${PROJECT_BINARY_DIR}/artwork/*)
target_compile_definitions(simulator PRIVATE RASTERLAB_VERSION="${PROJECT_VERSION}")
target_compile_options(simulator PRIVATE -Wno-overlength-strings)
target_link_libraries(simulator PRIVATE rasterlab::firmware nlohmann_json::nlohmann_json)
# Asyncify supplies its four functions only after Emscripten has checked that all functions exist.
file(CONFIGURE OUTPUT asyncify.js CONTENT
    "addToLibrary({start_unwind() {}, stop_unwind() {}, start_rewind() {}, stop_rewind() {}});")
# Above -O1, Emscripten would run a newer Binaryen than conda-forge gives it.
target_link_options(simulator PRIVATE
    -O1 --profiling-funcs -Wno-version-check --no-entry -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0
    -sSTACK_SIZE=8MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=1GB
    -sEXPORTED_FUNCTIONS=_rasterlab_ask,_rasterlab_bytes,_rasterlab_byte_count,_free
    -sEXPORTED_RUNTIME_METHODS=HEAPU8,stringToNewUTF8,UTF8ToString
    --js-library=${CMAKE_CURRENT_BINARY_DIR}/asyncify.js)
set_target_properties(simulator PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Asyncify lets the firmware stop at any instant; see emulator/time/own_stack_wasm.cpp. It needs a
# Binaryen that knows exceptions, which is npm's. It leaves alone, small and quick, the functions that
# are never on the firmware's stack when that stops.
set(never_suspended
    *::~* *nlohmann::* *toml::* *fmt::v* "operator new*" __cxa_* _Unwind_* *terminate* *::__throw_* *printf*
    *basic_ostream* *basic_istream* *basic_streambuf* *ios_base* *locale* *filesystem* *__shared_weak_count*)
list(JOIN never_suspended , never_suspended)
set(features bulk-memory exception-handling multivalue mutable-globals nontrapping-float-to-int reference-types sign-ext simd)
list(TRANSFORM features PREPEND --enable-)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/asyncified.wasm DEPENDS simulator VERBATIM
    WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
    COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} ${CMAKE_CURRENT_SOURCE_DIR}/node_modules/binaryen/bin/wasm-opt
            simulator.wasm -o asyncified.wasm ${features} --strip-dwarf --optimize-level 1 --asyncify
            --pass-arg=asyncify-ignore-imports --pass-arg=asyncify-removelist@${never_suspended})
add_custom_target(asyncified ALL DEPENDS ${PROJECT_BINARY_DIR}/asyncified.wasm)
