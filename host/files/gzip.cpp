#include "files/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <bit>
#include <memory>

#include "support/diagnostic.hpp"

namespace rasterlab {

std::string gunzip(std::string_view packed, const std::string& path) {
    constexpr int with_gzip_header = MAX_WBITS + 16;
    z_stream stream{};
    if (inflateInit2(&stream, with_gzip_header) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    stream.next_in = std::bit_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    std::string bytes;
    std::string chunk(file_chunk_bytes, '\0');
    for (int status = Z_OK; status != Z_STREAM_END;) {
        stream.next_out = std::bit_cast<Bytef*>(chunk.data());
        stream.avail_out = file_chunk_bytes;
        status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            throw InputError({path}, "its gzip data is damaged or cut short");
        append_within_limit(bytes, {chunk.data(), file_chunk_bytes - stream.avail_out}, path,
                            "unpacked, the file");
        // Files that were joined after packing are several streams.
        if (status == Z_STREAM_END &&
            packed.substr(packed.size() - stream.avail_in).starts_with("\x1F\x8B"))
            status = inflateReset(&stream);
    }
    return bytes;
}

}  // namespace rasterlab
