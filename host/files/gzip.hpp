// What `read_file` and its unpacker share. Both throw InputError.
#pragma once

#include <string>
#include <string_view>

namespace rasterlab {

inline constexpr std::size_t file_chunk_bytes = 1 << 16;

/// The limit is `max_file_bytes`. `what` names the bytes in the message.
void append_within_limit(std::string& bytes, std::string_view more, const std::string& path,
                         const char* what);

std::string gunzip(std::string_view packed, const std::string& path);

}  // namespace rasterlab
