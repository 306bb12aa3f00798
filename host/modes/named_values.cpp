#include "modes/named_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace rasterlab {
namespace {

bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '-';
}

/// "front" of `parameter [9:0] front`, `.timings.front` or `constant front : natural :`.
std::string_view target_name(std::string_view target) {
    target = trim(target.substr(0, target.ends_with(':') ? target.find(':') : target.size()));
    std::size_t start = target.size();
    while (start > 0 && is_name_character(target[start - 1])) --start;
    return target.substr(start);
}

/// Splits source code into statements, whatever its lines and comments.
class StatementReader {
public:
    explicit StatementReader(NamedValues& found) : found_(found) {}

    void read(const TextLine& line) {
        const std::string code = without_comments(line.text());
        const std::string_view text = trim(code);
        if (text.empty()) return;
        if (!goes_on_in(text)) end_line();
        if (trim(statement_).empty()) place_ = line.place();
        if (text.starts_with("dtparam=") || text.starts_with("dtoverlay=")) {
            read_overlay(text.substr(0, text.find('#')).substr(text.find('=') + 1));
        } else if (const auto words = split_words(with_mark_removed(text)); is_directive(text)) {
            if (words.size() > 2 && words[0] == "define")
                add(words[1], text.substr(to_size(words[2].data() - text.data())),
                    NamedValues::whole_file, true);
        } else {
            begin_module(words);
            for (const char c : text) take(c, line);
            if (statement_.size() > longest_statement) statement_.clear();
            statement_ += ' ';
        }
    }

    /// A title above the source is no statement, but may name the block that follows.
    void end_line() {
        if (!trim(statement_).empty()) heading_ = statement_;
        if (contains(statement_, "=") || trim(statement_).starts_with('.')) end_statement(false);
        statement_.clear();
        depth_ = 0;
    }

private:
    static constexpr std::size_t deepest_block = 64;
    static constexpr std::size_t longest_statement = 1000;
    static constexpr std::size_t longest_excerpt = 200;

    static bool is_directive(std::string_view text) {
        return (text.starts_with('#') && !text.starts_with("#(")) || text.starts_with('`');
    }
    static std::string_view with_mark_removed(std::string_view text) {
        return is_directive(text) ? text.substr(1) : text;
    }

    std::string without_comments(std::string_view text) {
        std::string code;
        for (std::size_t at = 0; at < text.size(); ++at) {
            const std::string_view pair = text.substr(at, 2);
            if (pair == (in_comment_ ? "*/" : "/*")) {
                in_comment_ = !in_comment_;
                ++at;
            } else if (!in_comment_) {
                if (pair == "//" || (pair == "--" && (at == 0 || !is_name_character(text[at - 1]))))
                    break;
                code += text[at];
            }
        }
        return code;
    }

    [[nodiscard]] bool has_value() const { return contains(statement_, "="); }

    [[nodiscard]] bool goes_on_in(std::string_view next) const {
        const std::string_view text = trim(statement_);
        if (text.empty() || is_directive(next)) return false;
        if (next.starts_with('=') || is_in_list()) return true;
        return has_value() && (depth_ > 0 || contains("=+-*/|", text.substr(text.size() - 1)) ||
                               contains("+-*/|{;", next.substr(0, 1)) ||
                               (contains(text, "<") && !contains(text, ">")));
    }

    void add(std::string_view name, std::string_view value, std::size_t block, bool is_code) {
        if (name.empty()) return;
        if (found_.values.size() == NamedValues::max_values)
            throw InputError(place_, fmt::format("a file of modes may name at most {} values",
                                                 NamedValues::max_values));
        found_.values.push_back(
            {std::string(name),
             std::string(trim(value.substr(0, longest_statement))),
             block,
             {place_.file, place_.line, place_.column, place_.text.substr(0, longest_excerpt)},
             is_code});
    }

    void read_overlay(std::string_view items) {
        Place& place = found_.blocks[NamedValues::overlay].place;
        if (place.line == 0) place = place_;
        for (const std::string_view item : split(items, ',')) {
            const std::size_t equals = std::min(item.find('='), item.size());
            add(trim(item.substr(0, equals)), item.substr(std::min(equals + 1, item.size())),
                NamedValues::overlay, true);
        }
    }

    void open_block(std::string_view heading) {
        const std::string spaced = with_spaces_for("=[]*(#", std::string(heading));
        const auto words = split_words(spaced);
        const bool has_label = words.size() > 1 && words[words.size() - 2].ends_with(':');
        const std::string_view label = has_label ? words[words.size() - 2] : ":";
        std::string name(
            words.empty() ? "" : words.back().substr(words.back().starts_with('.') ? 1 : 0));
        // An item of an array has the array's name.
        if (name.empty() || !is_letter(name[0]) || name.ends_with(':'))
            name = found_.blocks[open_.back()].name;
        found_.blocks.push_back(
            {name,
             std::string(label.substr(0, label.size() - 1)),
             open_.back(),
             {place_.file, place_.line, place_.column, place_.text.substr(0, longest_excerpt)}});
        open_.push_back(found_.blocks.size() - 1);
    }

    void begin_module(const std::vector<std::string_view>& words) {
        const std::string first = lowercase(words.front());
        if (words.size() < 2 || (first != "module" && first != "entity" && first != "package"))
            return;
        open_.resize(1);
        open_block(words[1].substr(0, words[1].find_first_of("(;#")));
    }

    void end_statement(bool is_code) {
        const std::string statement = std::exchange(statement_, {});
        const std::string_view text = trim(statement);
        if (is_code) heading_.clear();
        const auto words = split_words(text);
        const std::size_t equals = text.find('=');
        depth_ = 0;
        if (words.empty() || words[0] == "assign" || words[0] == "wire" || words[0] == "reg")
            return;
        if (equals == std::string_view::npos) {
            // A flag, or a parameter of a Verilog instance: `.name(value)`.
            const std::size_t open = std::min(text.find('('), text.size());
            const std::string_view inside = trim(text.substr(std::min(open + 1, text.size())));
            const bool is_parameter =
                text.starts_with('.') && !inside.empty() && is_digit(inside[0]);
            if (is_parameter || (inside.empty() && words.size() == 1))
                add(target_name(text.substr(0, open)), text.substr(open), open_.back(), is_code);
            return;
        }
        const std::string_view value =
            text.substr(equals + (text.substr(equals, 2) == "=>" ? 2 : 1));
        if (!value.starts_with('='))
            add(target_name(text.substr(0, equals)), value, open_.back(),
                is_code || text.starts_with('.') || words[0] == "parameter");
    }

    /// Its first item tells whether `= {` begins a value, as in `{1, 2, 3}`, or a block.
    [[nodiscard]] bool is_in_list() const { return contains(statement_, "{"); }

    void take(char c, const TextLine& line) {
        if (trim(statement_).empty() && c != ' ' && place_.line != line.number())
            place_ = line.place();
        if (is_in_list()) {
            take_in_list(c);
        } else if (c == '{' && trim(statement_).ends_with('=')) {
            statement_ += c;
        } else if (c == '{') {
            if (open_.size() < deepest_block)
                open_block(trim(statement_).empty() ? heading_ : statement_);
            statement_.clear();
        } else if (c == '}') {
            end_statement(true);
            if (open_.size() > 1) open_.pop_back();
        } else if (c == '(' && !has_value() && depth_ == 0 && !trim(statement_).starts_with('.')) {
            statement_.clear();  // a list of parameters begins
        } else if (c == ';' || (depth_ == 0 && (c == ',' || c == ')'))) {
            end_statement(true);
        } else {
            depth_ += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
            statement_ += c;
        }
    }

    void take_in_list(char c) {
        const std::size_t brace = statement_.rfind('{');
        const bool is_first = trim(std::string_view(statement_).substr(brace + 1)).empty();
        if (is_first && !is_digit(c) && c != ' ' && c != '\t') {
            if (open_.size() < deepest_block)
                open_block(std::string_view(statement_).substr(0, brace));
            statement_ = c == '{' || c == '}' ? "" : std::string(1, c);
            if (c == '}' && open_.size() > 1) open_.pop_back();
            if (c == '{' && open_.size() < deepest_block) open_block("");
            return;
        }
        statement_ += c;
        if (c == '}') end_statement(true);
    }

    NamedValues& found_;
    std::vector<std::size_t> open_{NamedValues::whole_file};
    std::string statement_;
    Place place_;
    int depth_ = 0;        ///< of parentheses, in the statement
    std::string heading_;  ///< the line before, for a brace on a line of its own
    bool in_comment_ = false;
};

}  // namespace

NamedValues::NamedValues(TextLines lines) : blocks{{}, {"dtparam", {}, whole_file, {}}} {
    StatementReader reader(*this);
    for (const TextLine& line : lines) reader.read(line);
    reader.end_line();
}

}  // namespace rasterlab
