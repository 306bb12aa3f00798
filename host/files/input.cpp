#include "files/input.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <filesystem>
#include <memory>

#include "files/examples.hpp"
#include "files/gzip.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

using namespace std::string_view_literals;

std::string read_raw(const std::string& path) {
    for (const EmbeddedFile& file : example_files()) {
        if (example_name(path) == file.name) return std::string(file.text);
    }
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
        path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
    std::FILE* file = path == "-" ? stdin : opened.get();
    std::string bytes;
    std::string chunk(file_chunk_bytes, '\0');
    while (file != nullptr && std::feof(file) == 0 && std::ferror(file) == 0) {
        append_within_limit(bytes, {chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file)},
                            path, "the file");
    }
    if (file == nullptr || std::ferror(file) != 0)
        throw InputError({path}, fmt::format("cannot read it: {}", std::strerror(errno)));
    return bytes;
}

/// From a byte-order mark, or from the zeros that ASCII has in a wide encoding. Null for neither.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.size() < 2) return nullptr;
    if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
    return bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0) ? "UTF-16BE" : nullptr;
}

bool is_utf8(std::string_view text) {
    while (!text.empty()) {
        if (!take_character(text)) return false;
    }
    return true;
}

struct Decoded {
    std::string text;  ///< UTF-8, up to the first byte that is not of the character set
    bool is_whole = false;
};

Decoded decode(std::string_view bytes, const char* character_set) {
    iconv_t converter = iconv_open("UTF-8", character_set);
    if (std::bit_cast<std::intptr_t>(converter) == -1) return {};
    std::string input(bytes);
    std::string output(4 * input.size(), '\0');
    char* from = input.data();
    char* to = output.data();
    std::size_t from_left = input.size();
    std::size_t to_left = output.size();
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
    output.resize(output.size() - to_left);
    return {std::move(output), from_left == 0};
}

std::string with_unix_line_ends(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r' || !text.substr(i + 1).starts_with('\n'))
            result += text[i] == '\r' ? '\n' : text[i];
    }
    return result;
}

}  // namespace

void append_within_limit(std::string& bytes, std::string_view more, const std::string& path,
                         const char* what) {
    if (bytes.size() + more.size() > max_file_bytes)
        throw InputError(
            {path}, fmt::format("{} is past the limit of {} MiB", what, max_file_bytes >> 20U));
    bytes += more;
}

std::string read_file(const std::string& path) {
    std::string bytes = read_raw(path);
    return bytes.starts_with("\x1F\x8B") ? gunzip(bytes, path) : bytes;
}

std::optional<std::string> to_utf8(std::string_view bytes, const std::string& character_set) {
    const Decoded decoded = decode(bytes, character_set.c_str());
    return decoded.is_whole ? std::optional(decoded.text) : std::nullopt;
}

std::string decode_text(std::string_view bytes, const std::string& file_name,
                        std::size_t most_bytes) {
    if (bytes.size() > most_bytes)
        throw InputError({file_name},
                         fmt::format("the text is past the limit of {} MiB", most_bytes >> 20U));
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    const char* encoding = wide_encoding(bytes);
    while (bytes.starts_with(mark)) bytes.remove_prefix(mark.size());
    if (encoding == nullptr && !is_utf8(bytes)) encoding = "WINDOWS-1252";
    const Decoded decoded =
        encoding != nullptr ? decode(bytes, encoding) : Decoded{std::string(bytes), true};
    std::string_view rest = decoded.text;
    if (rest.starts_with(mark)) rest.remove_prefix(mark.size());
    if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // DOS's end of file
    std::string text = with_unix_line_ends(rest);
    const std::size_t zero = text.find('\0');
    if (decoded.is_whole && zero == std::string::npos) return text;
    const auto lines_before = std::ranges::count(std::string_view(text).substr(0, zero), '\n');
    throw InputError(
        {file_name},
        fmt::format("this is not text in UTF-8, UTF-16 or Windows-1252: line {} has {}",
                    lines_before + 1,
                    zero != std::string::npos ? "a zero byte" : "a byte of another encoding"));
}

std::string file_beside(const std::string& path, const std::string& from) {
    namespace fs = std::filesystem;
    std::error_code error;
    const std::string named = relative_to(path, from);
    const fs::path folder = fs::weakly_canonical(fs::absolute(from, error).parent_path(), error);
    const fs::path within =
        fs::weakly_canonical(fs::absolute(named, error), error).lexically_relative(folder);
    if (error || within.empty() || *within.begin() == ".." || fs::path(path).is_absolute() ||
        path.find('\0') != std::string::npos || named == "-" || fs::is_other(named, error))
        throw InputError(
            {from},
            fmt::format("it names '{}', but only plain files beside or below a model are read",
                        path));
    return named;
}

std::string relative_to(const std::string& path, const std::string& from) {
    const std::filesystem::path joined = std::filesystem::path(from).parent_path() / path;
    // ".." stays, as it may follow a symbolic link.
    const std::string result =
        joined.string().find("..") == std::string::npos ? joined.lexically_normal() : joined;
    return result == "-" ? "./-" : result;
}

}  // namespace rasterlab
