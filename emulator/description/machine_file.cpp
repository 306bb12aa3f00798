#include "description/machine_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "description/own_steps.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// toml++ recurses once for each part of a dotted key.
constexpr int max_dots_in_line = 64;

/// One line as strict TOML, character for character: plain spaces and quotes, and lower case
/// outside strings. Other characters outside strings become '?', which is never valid there.
std::string strict_line(std::string_view line) {
    std::string result;
    char32_t open_quote = 0;
    bool typographic = false;
    bool escaped = false;
    for (const char32_t written : decode_utf8(line)) {
        const char32_t plain = plain_character(written);
        if (open_quote == 0) {
            if (plain == U'#') break;
            if (plain == U'"' || plain == U'\'') open_quote = plain;
            typographic = plain != written;
            result += lowercase(std::string(1, plain < 0x7F ? static_cast<char>(plain) : '?'));
        } else if (!escaped && (typographic ? plain : written) == open_quote) {
            result += static_cast<char>(std::exchange(open_quote, 0));
        } else {
            escaped = !escaped && written == U'\\' && open_quote == U'"';
            append_utf8(result, written);
        }
    }
    return result;
}

std::optional<KeyValue> value_of(const toml::node& node) {
    if (const auto* flag = node.as_boolean()) return flag->get();
    if (const auto* whole = node.as_integer()) return whole->get();
    if (const auto* real = node.as_floating_point()) return real->get();
    if (const auto* text = node.as_string()) return text->get();
    return std::nullopt;
}

/// The items with spaces between, as a list is written in quotes.
std::optional<KeyValue> list_of(const toml::array& array) {
    std::string text;
    for (const toml::node& node : array) {
        const std::optional<KeyValue> item = value_of(node);
        if (!item) return std::nullopt;
        text += (text.empty() ? "" : " ") + to_text(*item);
    }
    return text;
}

bool takes_list(const std::string& name) {
    return std::ranges::any_of(machine_keys(),
                               [&](const Key& key) { return key.name == name && key.is_list(); });
}

class MachineFileReader {
public:
    MachineFileReader(std::string_view text, std::string name)
        : lines_(split(text, '\n')), name_(std::move(name)) {}

    std::vector<FileEntry> read() {
        std::string strict;
        for (std::size_t i = 0; i < lines_.size(); ++i) {
            const std::string line = strict_line(lines_[i]);
            check_line(line, {static_cast<toml::source_index>(i + 1), 1});
            strict += line + '\n';
        }
        try {
            collect(toml::parse(strict), "");
        } catch (const toml::parse_error& error) {
            const Place place = place_of(error.source().begin);
            throw InputError(place, explain(strict_line(place.text), error.description()));
        }
        std::ranges::stable_sort(entries_, {}, [](const FileEntry& entry) {
            return entry.key == "base" ? 0 : entry.key_place.line;
        });
        return std::move(entries_);
    }

private:
    [[nodiscard]] Place place_of(toml::source_position position) const {
        const std::size_t line = std::clamp<std::size_t>(position.line, 1, lines_.size());
        return {name_, static_cast<int>(line), static_cast<int>(position.column),
                std::string(lines_[line - 1])};
    }

    /// Refuses what toml++ 3.3 would overflow its stack on, or takes for impossible.
    void check_line(std::string_view line, toml::source_position position) const {
        if (std::ranges::count(line, '.') > max_dots_in_line) {
            throw InputError(place_of(position),
                             fmt::format("a line has more than {} dots", max_dots_in_line));
        }
        line = trim(line);
        if (!line.starts_with('[')) return;
        const std::string_view name = trim(line.substr(1));
        if (name.empty() || (!is_letter(name[0]) && name[0] != '"' && name[0] != '\'')) {
            throw InputError(place_of(position), "expected a section's name after '['");
        }
    }

    static std::string explain(std::string_view line, std::string_view description) {
        const std::size_t equals = line.find('=');
        const std::string_view value =
            equals == std::string_view::npos ? "" : trim(line.substr(equals + 1));
        const bool is_bare_list = line.substr(0, equals).find("slots") != std::string_view::npos &&
                                  !value.empty() && is_digit(value[0]);
        if (is_bare_list) return "a list needs quotes or brackets: \"8 24\" or [8, 24]";
        if (value.starts_with('[') && value.find(':') != std::string_view::npos &&
            value.find('"') == std::string_view::npos)
            return "a range in an array needs quotes: [\"0:64:8\", 70]";
        if (has_decimal_comma(value)) {
            return fmt::format(
                "'{}' has a decimal comma or a thousands separator; write a "
                "decimal point, and no separator",
                value);
        }
        const bool bare_word = !value.empty() &&
                               (is_letter(value[0]) || value.find('@') != std::string_view::npos) &&
                               value.find_first_of("\"'") == std::string_view::npos &&
                               value != "true" && value != "false";
        if (bare_word) return fmt::format("text needs quotes: \"{}\"", value);
        constexpr std::string_view opening = "Error ";  // ours has said that
        return std::string(
            description.substr(description.starts_with(opening) ? opening.size() : 0));
    }

    void collect(const toml::table& table, const std::string& prefix) {
        for (const auto& [key, node] : table) {
            const std::string name = prefix + lowercase(key.str());
            const toml::table* inner = node.as_table();
            if (inner != nullptr && (!inner->empty() || is_section(name))) {
                collect(*inner, name + '.');
            } else {
                const bool is_list = node.is_array() && takes_list(name);
                entries_.push_back({name, is_list ? list_of(*node.as_array()) : value_of(node),
                                    place_of(key.source().begin), place_of(node.source().begin)});
            }
        }
    }

    static bool is_section(const std::string& name) {
        return name == own_steps_section ||
               std::ranges::any_of(machine_keys(), [&](const Key& key) {
                   return key.name.starts_with(name + '.');
               });
    }

    std::vector<std::string_view> lines_;
    std::string name_;
    std::vector<FileEntry> entries_;
};

}  // namespace

std::vector<FileEntry> parse_machine_file(std::string_view text, const std::string& file_name) {
    return MachineFileReader(text, file_name).read();
}

}  // namespace rasterlab
