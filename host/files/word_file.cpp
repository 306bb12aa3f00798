#include "files/word_file.hpp"

#include <limits>

#include "files/hex_palette.hpp"
#include "files/input.hpp"
#include "program/program.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {
namespace {

void check_word_count(std::int64_t count) {
    if (count > static_cast<std::int64_t>(max_data_words))
        throw InputError(fmt::format("the data is past the limit of {} words", max_data_words));
}

void add_word(WordTable& table, std::optional<std::int64_t> value, const TextLine& line,
              std::string_view text, const char* wanted) {
    if (!value || *value < std::numeric_limits<std::int32_t>::min() ||
        *value > std::numeric_limits<std::uint32_t>::max())
        line.fail(fmt::format("expected {} of at most 32 bits, not '{}'", wanted, text), text);
    check_word_count(std::ssize(table.words) + 1);
    table.words.push_back(static_cast<std::int32_t>(*value));
}

std::optional<std::int64_t> csv_number(std::string_view field) {
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"')
        field = trim(field.substr(1, field.size() - 2));
    const bool is_negative = field.starts_with('-');
    field.remove_prefix(is_negative ? 1 : 0);
    if (field.empty() || !is_digit(field.front())) return std::nullopt;
    const std::optional<std::int64_t> value = parse_integer(field);
    return value && is_negative ? -*value : value;
}

WordTable read_csv(std::string_view text, const std::string& file_name) {
    const char separator = text.find(';') != std::string_view::npos ? ';' : ',';
    const bool is_separated = text.find(separator) != std::string_view::npos;
    WordTable table;
    for_each_line(text, file_name, [&](const TextLine& line) {
        std::vector<std::string_view> fields =
            is_separated ? split(line.text(), separator) : line.words();
        if (fields.size() > 1 && trim(fields.back()).empty()) fields.pop_back();
        if (table.columns == 0) table.columns = int_size(fields);
        if (int_size(fields) != table.columns)
            line.fail(fmt::format("this row has {} values, and the first has {}", fields.size(),
                                  table.columns),
                      trim(fields[to_size(std::min(int_size(fields) - 1, table.columns))]));
        for (const std::string_view field : fields) {
            if (trim(field).empty())
                line.fail("a value is missing in this row; a cell without a tile is -1",
                          std::string_view(line.text())
                              .substr(to_size(field.data() - line.text().data())));
            add_word(table, csv_number(trim(field)), line, trim(field), "a whole number");
        }
    });
    return table;
}

WordTable read_memh(std::string text, Findings& findings) {
    blank_block_comments(text, findings);
    WordTable table;
    for_each_line(text, findings.file_name(), [&](const TextLine& line) {
        const std::string_view all = line.text();
        for (const std::string_view word : split_words(all.substr(0, all.find("//")))) {
            std::string digits(word.substr(word.starts_with('@') ? 1 : 0));
            std::erase(digits, '_');
            const auto value = std::ranges::all_of(digits, is_hex_digit)
                                   ? parse_integer("0x" + digits)
                                   : std::nullopt;
            if (!word.starts_with('@')) {
                add_word(table, value, line, word, "a number in hex");
                continue;
            }
            if (!value || *value < std::ssize(table.words))
                line.fail("expected an address in hex, past the words so far", word);
            check_word_count(*value);
            if (*value > std::ssize(table.words))
                findings.warn("gap", line.place(word),
                              fmt::format("'{}' leaves words {} to {} at 0", word,
                                          table.words.size(), *value - 1));
            table.words.resize(to_size(*value));
        }
    });
    table.columns = int_size(table.words);
    return table;
}

/// A column of digits could be either, so there the file's name decides.
bool is_csv(std::string_view text, Findings& findings) {
    std::string name = lowercase(findings.file_name());
    if (name.ends_with(".gz")) name.resize(name.size() - 3);
    if (name.ends_with(".csv") || name.ends_with(".tsv")) return true;
    if (name.ends_with(".hex") || name.ends_with("mem") || name.ends_with(".memh") ||
        text.find_first_of("@/") != std::string_view::npos)
        return false;
    if (text.find_first_of(",;-") != std::string_view::npos) return true;
    if (std::ranges::none_of(text, is_letter))
        findings.warn(
            "its numbers are read as hex, as for $readmemh; name it .csv for decimal, or .hex");
    return false;
}

}  // namespace

Loaded<WordTable> parse_words(std::string_view bytes, const std::string& file_name) {
    Findings findings(file_name);
    const std::string text = decode_text(bytes, file_name);
    WordTable table =
        is_csv(text, findings) ? read_csv(text, file_name) : read_memh(text, findings);
    if (table.words.empty()) findings.fail("it has no numbers");
    return {std::move(table), findings.warnings()};
}

}  // namespace rasterlab
