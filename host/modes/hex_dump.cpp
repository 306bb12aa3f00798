// Hex as edid-decode, xrandr, logs, hexdump, od, xxd, the registry, ioreg and C sources have it.
#include <algorithm>
#include <charconv>

#include "modes/edid.hpp"

namespace rasterlab {
namespace {

enum class WordOrder : std::uint8_t { as_written, low_byte_first };

std::optional<std::size_t> unsigned_in(std::string_view digits, int base) {
    std::size_t value = 0;
    const auto [end, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    return error == std::errc{} && end == digits.data() + digits.size() ? std::optional(value)
                                                                        : std::nullopt;
}

/// The digits of a word that is whole bytes in hex; else nothing.
std::string_view hex_digits(std::string_view word) {
    if (word.starts_with("0x")) word.remove_prefix(2);
    return word.size() % 2 == 0 && std::ranges::all_of(word, is_hex_digit) ? word
                                                                           : std::string_view();
}

struct DumpLine {
    std::string bytes;
    bool has_other_words = false;
};

/// The longest run of equally long groups, which leaves out a prefix, an offset and a column of
/// text.
DumpLine dump_line(std::string_view line, WordOrder order) {
    std::string text = with_spaces_for(",<>{};=\"\\", lowercase(line));
    if (const std::size_t at = text.find("hex:"); at != std::string::npos) text[at + 3] = ' ';
    const auto words = split_words(text);
    std::span<const std::string_view> best;
    std::size_t best_digits = 0;
    for (std::size_t first = 0, end = 0; first < words.size(); first = end) {
        const std::size_t size = hex_digits(words[first]).size();
        for (end = first + 1; end < words.size() && hex_digits(words[end]).size() == size; ++end) {
            // After an offset and 16 bytes, two spaces lead to the same bytes as text.
            const bool wide_gap =
                words[end].data() - words[end - 1].data() > std::ssize(words[end - 1]) + 1;
            if (first > 0 && (end - first) * size == 32 && wide_gap && end + 16 > words.size())
                break;
        }
        if ((end - first) * size <= best_digits) continue;
        best = std::span(words).subspan(first, end - first);
        best_digits = best.size() * size;
    }
    DumpLine result{{}, best.size() != words.size()};
    for (const std::string_view word : best) {
        std::string group;
        for (std::string_view digits = hex_digits(word); !digits.empty(); digits.remove_prefix(2))
            group += static_cast<char>(unsigned_in(digits.substr(0, 2), 16).value_or(0));
        if (order == WordOrder::low_byte_first) std::ranges::reverse(group);
        result.bytes += group;
    }
    return result;
}

/// From the offset of one line to that of another.
std::size_t distance_of(const TextLine& from, const TextLine& to, int base) {
    const auto offset = [&](const TextLine& line) {
        const std::string word = line.first_word();
        return unsigned_in(std::string_view(word).substr(0, word.find(':')), base).value_or(0);
    };
    return offset(to) > offset(from) ? offset(to) - offset(from) : 0;
}

std::string dumped_bytes(TextLines lines, WordOrder order) {
    std::string bytes;
    std::string last;  // of the line before
    int offset_base = 16;
    for (std::size_t i = 0; i < lines.size() && bytes.size() <= max_edid_bytes; ++i) {
        if (trim(lines[i].text()) == "*" && !last.empty() && i + 1 < lines.size()) {
            // It stands for repeats of a line, up to the next line's offset.
            const std::size_t span =
                std::min(distance_of(lines[i - 1], lines[i + 1], offset_base), max_edid_bytes);
            for (std::size_t done = last.size(); done < span; done += last.size()) bytes += last;
            continue;
        }
        if (!last.empty() && distance_of(lines[i - 1], lines[i], 8) == last.size()) offset_base = 8;
        DumpLine line = dump_line(lines[i].text(), order);
        // Prose has a number here and there.
        if (line.has_other_words && line.bytes.size() < 8) line.bytes.clear();
        last = std::move(line.bytes);
        bytes += last;
        if (!bytes.starts_with(edid_magic)) {
            const std::size_t kept = std::min(bytes.size(), edid_magic.size());
            bytes.erase(0, std::min(bytes.find(edid_magic), bytes.size() - kept));
        }
    }
    return bytes.starts_with(edid_magic) ? bytes : std::string();
}

}  // namespace

std::string edids_from_hex(TextLines lines) {
    const std::string bytes = dumped_bytes(lines, WordOrder::as_written);
    return bytes.empty() ? dumped_bytes(lines, WordOrder::low_byte_first) : bytes;
}

}  // namespace rasterlab
