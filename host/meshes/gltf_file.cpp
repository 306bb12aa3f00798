#include "meshes/gltf_file.hpp"

#include "files/input.hpp"

namespace rasterlab {
namespace {

std::string from_base64(std::string_view text, const Findings& findings) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string bytes;
    std::size_t bits = 0;
    unsigned count = 0;
    for (const char c : text.substr(0, text.find('='))) {
        const std::size_t digit = digits.find(c);
        if (digit == std::string_view::npos) findings.fail("a buffer's data is not base64");
        bits = bits << 6U | digit;
        count += 6;
        if (count < 8) continue;
        count -= 8;
        bytes += static_cast<char>(bits >> count);
    }
    return bytes;
}

/// `%20` is a space.
std::string without_escapes(std::string_view uri) {
    std::string name;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        const bool is_escape = uri[i] == '%' && i + 2 < uri.size() && is_hex_digit(uri[i + 1]) &&
                               is_hex_digit(uri[i + 2]);
        name += is_escape
                    ? static_cast<char>(
                          parse_integer(fmt::format("0x{}", uri.substr(i + 1, 2))).value_or(0))
                    : uri[i];
        i += is_escape ? 2 : 0;
    }
    return name;
}

/// Takes a chunk of a binary file; empty at its end.
std::string_view take_gltf_chunk(std::string_view& rest, const Findings& findings) {
    if (rest.empty()) return {};
    if (rest.size() < 8 || little_endian(rest, 0, 4) > rest.size() - 8)
        findings.fail("the glTF is cut short");
    const std::string_view chunk = rest.substr(8, little_endian(rest, 0, 4));
    rest.remove_prefix(8 + chunk.size());
    return chunk;
}

nlohmann::json parse_gltf_json(std::string_view text, const Findings& findings) {
    const auto limit_depth = [&](int depth, nlohmann::json::parse_event_t /*event*/,
                                 nlohmann::json& /*value*/) {
        if (depth > 64) findings.fail("its JSON is nested deeper than the limit of 64");
        return true;
    };
    try {
        return nlohmann::json::parse(text, limit_depth);
    } catch (const nlohmann::json::parse_error& error) {
        const std::string_view before = text.substr(0, std::max<std::size_t>(error.byte, 1) - 1);
        const std::size_t start = before.rfind('\n') + 1;
        throw InputError(
            {findings.file_name(), static_cast<int>(std::ranges::count(before, '\n')) + 1,
             static_cast<int>(before.size() - start) + 1},
            "the glTF's JSON is damaged or cut short here");
    }
}

}  // namespace

bool is_binary_gltf(std::string_view bytes) {
    return bytes.starts_with("glTF") && bytes.size() >= 12;
}

GltfFile::GltfFile(std::string_view bytes, ReadBeside read_beside, const Findings& findings)
    : read_beside_(std::move(read_beside)), findings_(findings) {
    if (is_binary_gltf(bytes)) {
        if (little_endian(bytes, 4, 4) != 2) findings.fail("only version 2 of glTF is read");
        std::string_view rest = bytes.substr(12);
        bytes = take_gltf_chunk(rest, findings);
        own_buffer_ = take_gltf_chunk(rest, findings);
    }
    root = parse_gltf_json(bytes, findings);
    if (!root.at("asset").at("version").get<std::string>().starts_with("2."))
        findings.fail("only version 2 of glTF is read");
}

const nlohmann::json& GltfFile::entry(const char* list, const nlohmann::json& index) const {
    if (!index.is_number_unsigned() || !root.contains(list) || index >= root.at(list).size())
        findings_.fail(fmt::format("its '{}' have no entry {}", list, index.dump()));
    return root.at(list).at(index.get<std::size_t>());
}

std::size_t GltfFile::amount(const nlohmann::json& object, const char* key) const {
    const nlohmann::json value = object.value(key, nlohmann::json(0U));
    if (!value.is_number_unsigned() || value > max_file_bytes)
        findings_.fail(
            fmt::format("a '{}' is {}, outside 0 to {}", key, value.dump(), max_file_bytes));
    return value;
}

std::string_view GltfFile::buffer(const nlohmann::json& index) {
    const nlohmann::json& own = entry("buffers", index);
    if (!own.contains("uri")) return own_buffer_;
    const auto [found, is_new] = buffers_.try_emplace(index.get<std::size_t>());
    if (!is_new) return found->second;
    const std::string_view uri = own.at("uri").get_ref<const std::string&>();
    if (uri.starts_with("data:")) {
        found->second = from_base64(uri.substr(uri.find(',') + 1), findings_);
    } else if (!read_beside_ || uri.find(':') != std::string_view::npos) {
        findings_.fail(fmt::format(
            "it names '{}', but only plain files beside or below a model are read", uri));
    } else {
        found->second = read_beside_(without_escapes(uri));
    }
    buffer_bytes_ += found->second.size();
    if (buffer_bytes_ > max_file_bytes)
        findings_.fail(
            fmt::format("its buffers are past the limit of {} MiB in all", max_file_bytes >> 20U));
    return found->second;
}

void append_little_endian(std::string& bytes, std::size_t word) {
    for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
}

std::string binary_gltf(const nlohmann::json& root, std::string buffer) {
    std::string text = root.dump();
    text.resize((text.size() + 3) / 4 * 4, ' ');
    buffer.resize((buffer.size() + 3) / 4 * 4);
    std::string bytes = "glTF";
    for (const std::size_t word : {std::size_t{2}, 28 + text.size() + buffer.size(), text.size()})
        append_little_endian(bytes, word);
    bytes += "JSON" + text;
    append_little_endian(bytes, buffer.size());
    return bytes.append("BIN\0", 4) + buffer;
}

}  // namespace rasterlab
