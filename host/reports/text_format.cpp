#include "reports/text_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace rasterlab {

std::string plain_number(double value, int digits) {
    const int whole_digits =
        value == 0 ? 1 : static_cast<int>(std::floor(std::log10(std::abs(value)))) + 1;
    std::string text = fmt::format("{:.{}f}", value, std::clamp(digits - whole_digits, 0, 12));
    if (text.find('.') != std::string::npos) text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return text;
}

std::string with_prefix(double value, std::string_view unit, int digits) {
    constexpr std::array prefixes{"p", "n", "µ", "m", "", "k", "M", "G", "T"};
    const int least = unit == "s" ? -4 : 0;
    const int most = unit == "s" ? 0 : 4;
    const int power =
        value == 0
            ? 0
            : std::clamp(static_cast<int>(std::floor(std::log10(std::abs(value)) / 3 + 1e-6)),
                         least, most);
    return fmt::format("{} {}{}", plain_number(value / std::pow(1000.0, power), digits),
                       prefixes[to_size(power + 4)], unit);
}

std::string time_text(Seconds time, int digits) {
    return with_prefix(time.count(), "s", digits);
}

std::string kib_text(std::int64_t bytes) {
    return plain_number(static_cast<double>(bytes) / 1024, 6) + " KiB";
}

std::string percent(double fraction) {
    return fmt::format("{:.1f}%", 100 * fraction);
}

int text_width(std::string_view text) {
    return int_size(decode_utf8(text));
}

std::string table_line(const TableRow& row, const std::vector<int>& widths,
                       std::string_view alignment) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
        const std::string padding(to_size(std::max(0, widths[i] - text_width(row[i]))), ' ');
        line += (i == 0 ? "" : "  ") + (alignment[i] == '>' ? padding + row[i] : row[i] + padding);
    }
    std::ranges::replace_if(line, [](unsigned char c) { return c < ' '; }, ' ');
    return line.erase(line.find_last_not_of(' ') + 1) + '\n';
}

std::string table_text(const std::vector<TableRow>& rows, std::string_view alignment) {
    std::vector<int> widths(alignment.size());
    for (const TableRow& row : rows) {
        for (std::size_t i = 0; i < row.size() && row.size() > 1; ++i)
            widths[i] = std::max(widths[i], text_width(row[i]));
    }
    std::string text;
    for (const TableRow& row : rows)
        text += row.size() == 1 ? row[0] + '\n' : table_line(row, widths, alignment);
    return text;
}

std::string xml_escaped(std::string_view text) {
    std::string escaped;
    for (const char32_t c : decode_utf8(text)) {
        const bool allowed = (c >= U' ' && c != 0xFFFE && c != 0xFFFF) || c == U'\n' || c == U'\t';
        if (std::u32string_view(U"&<>\"'").find(c) != std::u32string_view::npos) {
            escaped += fmt::format("&#{};", static_cast<unsigned>(c));
        } else {
            append_utf8(escaped, allowed ? c : replacement_character);
        }
    }
    return escaped;
}

std::string csv_cell(std::string_view text) {
    const bool formula = text.find_first_of("=+-@\t\r") == 0 && !parse_real(text);
    std::string cell = formula ? "'" : "";
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return text.find_first_of(",;\"\n\r") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace rasterlab
