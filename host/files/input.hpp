// Reading users' files, whatever tool saved them. All throw InputError that names the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "support/diagnostic.hpp"

namespace rasterlab {

/// Of a file, and of what it decompresses to.
inline constexpr std::size_t max_file_bytes = std::size_t{128} << 20U;
inline constexpr std::size_t max_text_file_bytes = std::size_t{32} << 20U;

/// Paths that start with this name the examples that are built in.
inline constexpr std::string_view example_folder = "<examples>/";

inline std::string example_path(std::string_view name) {
    return std::string(example_folder).append(name);
}
/// The reverse. Empty if `path` is not that of an example.
inline std::string_view example_name(std::string_view path) {
    return path.starts_with(example_folder) ? path.substr(example_folder.size()) : "";
}

/// `-` is standard input. A gzipped file is unpacked.
std::string read_file(const std::string& path);

/// `bytes` as UTF-8 with `\n` between lines. They may be UTF-8, UTF-16 or UTF-32, with or without
/// a byte-order mark, or else Windows-1252.
std::string decode_text(std::string_view bytes, const std::string& file_name,
                        std::size_t most_bytes = max_text_file_bytes);

inline std::string read_text_file(const std::string& path) {
    return decode_text(read_file(path), path);
}

/// Converts from a character set that iconv knows; nothing if it does not, or the bytes are wrong.
std::optional<std::string> to_utf8(std::string_view bytes, const std::string& character_set);

/// The file that `path` means when the file `from` names it.
std::string relative_to(const std::string& path, const std::string& from);

/// The same, for a file that a model names: it must be a plain file in the folder of `from` or
/// below it, also once links are followed.
std::string file_beside(const std::string& path, const std::string& from);

/// Reads the unsigned number of `size` bytes at `offset`, lowest first.
constexpr std::uint32_t little_endian(std::string_view bytes, std::size_t offset,
                                      std::size_t size) {
    std::uint32_t value = 0;
    for (std::size_t i = size; i-- > 0;)
        value = value << 8U | static_cast<unsigned char>(bytes.at(offset + i));
    return value;
}

/// The same, highest first.
constexpr std::uint32_t big_endian(std::string_view bytes, std::size_t offset, std::size_t size) {
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < size; ++i)
        value = value << 8U | little_endian(bytes, offset + i, 1);
    return value;
}

}  // namespace rasterlab
