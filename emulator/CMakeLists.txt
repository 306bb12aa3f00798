rasterlab_library(emulator
    budget color controller crt description device display 
    drawing engines machine plan support surfaces time video)
rasterlab_public_headers(rasterlab_emulator include)
rasterlab_sees(rasterlab_emulator emulator)
rasterlab_embed(rasterlab_emulator presets description/presets/*.toml)
rasterlab_embed(rasterlab_emulator parts description/parts/*.toml)
if(RASTERLAB_HEADER_ONLY)
    target_include_directories(rasterlab_emulator SYSTEM PRIVATE
        $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)
else()
    target_link_libraries(rasterlab_emulator PRIVATE tomlplusplus::tomlplusplus)
endif()
