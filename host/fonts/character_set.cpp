#include "fonts/character_set.hpp"

#include <algorithm>
#include <vector>

#include "files/input.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// The sets that iconv knows only as part of an encoding, or by quite another name.
std::optional<CharacterSet> renamed_set(std::string_view name) {
    constexpr std::uint32_t euc = 0x8080;
    const bool second_plane = name.ends_with("-2");
    const std::vector<std::pair<std::string_view, CharacterSet>> sets{
        {"jisx0201", {"SHIFT_JIS"}},
        {"jisx0208", {"EUC-JP", euc}},
        {"jisc6226", {"EUC-JP", euc}},
        {"jisx0212", {"EUC-JP", euc, "\x8F"}},
        {"jisx0213", {"EUC-JISX0213", euc, second_plane ? "\x8F" : ""}},
        {"gb2312", {"EUC-CN", euc}},
        {"ksc5601.1992-3", {"JOHAB"}},
        {"ksc5601", {"EUC-KR", euc}},
        {"ksx1001", {"EUC-KR", euc}},
        {"cns11643", {"EUC-TW", euc, {'\x8E', static_cast<char>(0xA0 + name.back() - '0')}}},
        {"big5hkscs", {"BIG5-HKSCS"}},
        {"iso646.1991-irv", {"ASCII"}},
        {"apple-roman", {"MACINTOSH"}},
        {"microsoft-ansi", {"CP1252"}}};
    for (const auto& [start, set] : sets) {
        if (name.starts_with(start)) return set;
    }
    return std::nullopt;
}

bool is_known_to_iconv(const std::string& name) {
    const auto is_plain = [](char c) {
        return is_letter(c) || is_digit(c) || c == '-' || c == '_';
    };
    return name.size() > 2 && is_letter(name[0]) && std::ranges::all_of(name, is_plain) &&
           to_utf8("A", name) == "A";
}

bool is_pc_code_page(std::string_view name) {
    return name.size() == 5 && name.starts_with("CP") && name < "CP870";
}

}  // namespace

std::optional<CharacterSet> CharacterSet::of_x_font(std::string_view registry,
                                                    std::string_view encoding) {
    const std::string family = lowercase(registry);
    const std::string member = lowercase(encoding);
    const std::string name = family + '-' + member;
    if (auto set = renamed_set(name))
        return is_known_to_iconv(set->iconv_name) ? set : std::nullopt;
    std::vector<std::string> candidates;
    // "ibm-437", "ibm-cp437", "cp437-0" and "microsoft-cp1251" all name a code page.
    for (const std::string& field : {member, family}) {
        const std::string number =
            field.substr(std::min(field.find_first_of("123456789"), field.size()));
        const std::string before = field.substr(0, field.size() - number.size());
        if (before.empty() || before == "cp" || before == "ibm")
            candidates.push_back("CP" + number);
    }
    candidates.insert(candidates.end(), {name, member});
    // A part of ISO 8859 or KOI8 that iconv lacks is not the first part.
    if (member == "0" || member == "1") candidates.push_back(family.substr(0, family.find('.')));
    const auto known = std::ranges::find_if(candidates, is_known_to_iconv);
    return known == candidates.end() ? std::nullopt : std::optional(CharacterSet{*known});
}

std::u32string CharacterSet::characters(std::uint32_t code) const {
    constexpr std::u32string_view pc_symbols = U"☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
    if (is_pc_code_page(iconv_name)) {
        if (code >= 1 && code <= pc_symbols.size()) return {pc_symbols[code - 1], code};
        if (code == 0x7F) return {U'⌂', code};
    }
    if (code > 0xFFFF) return {};
    std::string bytes(1, static_cast<char>(code));
    if (code > 0xFF) {
        const std::uint32_t pair = code | high_bits;
        bytes = prefix + static_cast<char>(pair >> 8U) + static_cast<char>(pair);
    }
    // Some converters hold a letter back until they see that no accent follows.
    const std::u32string text = decode_utf8(to_utf8(bytes + '\n', iconv_name).value_or(""));
    return text.size() == 2 ? text.substr(0, 1) : U"";
}

}  // namespace rasterlab
