#include "support/diagnostic.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// Control characters from a user's file must not reach the terminal.
char32_t printable(char32_t c) {
    const bool control = (c < U' ' && c != U'\t' && c != U'\n') || (c >= 0x7F && c < 0xA0);
    return control ? U'?' : c;
}

/// The line and a caret under the column; of a very long line, the part around the column.
std::string excerpt(const Place& place) {
    constexpr std::size_t margin = 100;
    const std::u32string line = decode_utf8(place.text);
    const std::size_t column = std::min(to_size(std::max(place.column, 1) - 1), line.size());
    std::string text;
    std::string caret;
    for (std::size_t i = column - std::min(column, margin);
         i < std::min(line.size(), column + margin); ++i) {
        append_utf8(text, printable(line[i]));
        if (i < column) caret += line[i] == U'\t' ? '\t' : ' ';
    }
    return fmt::format("\n{}\n{}^", text, caret);
}

std::string joined(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics) {
        text += (text.empty() ? "" : "\n") + to_string(diagnostic);
    }
    return text;
}

}  // namespace

std::string to_string(const Diagnostic& diagnostic) {
    const Place& place = diagnostic.place;
    std::string message;
    for (const char32_t c : decode_utf8(diagnostic.message)) append_utf8(message, printable(c));
    const char* severity = diagnostic.warning ? "warning" : "error";
    if (place.line == 0) {
        return fmt::format("{}: {}: {}", place.file.empty() ? "rasterlab" : place.file, severity,
                           message);
    }
    // A message of several lines keeps the caret next to its first.
    const std::size_t first_line_end = std::min(message.find('\n'), message.size());
    return fmt::format("{}:{}:{}: {}: {}{}{}", place.file, place.line, std::max(place.column, 1),
                       severity, message.substr(0, first_line_end), excerpt(place),
                       message.substr(first_line_end));
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(joined(diagnostics)), diagnostics_(std::move(diagnostics)) {}

InputError InputError::at(const Place& place) const {
    std::vector<Diagnostic> placed = diagnostics_;
    for (Diagnostic& diagnostic : placed) {
        if (diagnostic.place.line != 0 || place.file.empty()) continue;
        if (!diagnostic.place.file.empty()) {
            diagnostic.message = diagnostic.place.file + ": " + diagnostic.message;
        }
        diagnostic.place = place;
    }
    return InputError(std::move(placed));
}

}  // namespace rasterlab
