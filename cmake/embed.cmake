# Compiles the files that match the patterns into `target`, as
# `std::span<const EmbeddedFile> <function>()`. Their names keep the extension only with WHOLE_NAMES.
function(rasterlab_embed target function)
    cmake_parse_arguments(arg WHOLE_NAMES "" "" ${ARGN})
    file(GLOB files CONFIGURE_DEPENDS ${arg_UNPARSED_ARGUMENTS})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    set(rows "")
    foreach(path IN LISTS files)
        if(arg_WHOLE_NAMES)
            cmake_path(GET path FILENAME name)
        else()
            cmake_path(GET path STEM name)
        endif()
        file(SIZE ${path} size)
        file(READ ${path} bytes HEX)
        string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
        string(APPEND rows "        {\"${name}\", {\"${bytes}\", ${size}}},\n")
    endforeach()
    set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded_${function}.cpp)
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include <array>
#include <span>

#include "support/embedded_file.hpp"

namespace rasterlab {
std::span<const EmbeddedFile> @function@() {
    static constexpr auto files = std::to_array<EmbeddedFile>({
@rows@    });
    return files;
}
}
]])
    target_sources(${target} PRIVATE ${source})
endfunction()
