# The settings and libraries of a build for the web page. Only ./dev web makes one.
set(RASTERLAB_TEST_KIT OFF)
set(RASTERLAB_HEADER_ONLY ON)
add_compile_options(-fwasm-exceptions -msimd128)
add_link_options(-fwasm-exceptions -msimd128)

# The host's copy of a library's headers. It is reached through a link, as the host's C library
# lies in the same folder and must stay unseen.
function(rasterlab_host_headers target folder)
    find_path(${folder}_parent ${folder} PATHS /usr/local/include /usr/include
              NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH REQUIRED)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
    file(CREATE_LINK ${${folder}_parent}/${folder} ${PROJECT_BINARY_DIR}/include/${folder} SYMBOLIC)
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${PROJECT_BINARY_DIR}/include)
    target_compile_definitions(${target} INTERFACE ${ARGN})
endfunction()

# Clang 20 and later refuse the consteval of fmt 9 and 10. The native build checks the formats.
rasterlab_host_headers(fmt::fmt-header-only fmt FMT_HEADER_ONLY FMT_CONSTEVAL=)
rasterlab_host_headers(tomlplusplus::tomlplusplus toml++)
rasterlab_host_headers(nlohmann_json::nlohmann_json nlohmann)
