#pragma once

#include <algorithm>

#include "support/diagnostic.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace rasterlab {

/// A line of a text file, with plain spaces and quotes, that can say where its words are.
class TextLine {
public:
    TextLine(const std::string& file, int number, std::string_view text)
        : file_(&file), number_(number), text_(plain_text(text)) {}

    [[nodiscard]] int number() const { return number_; }
    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] std::vector<std::string_view> words() const { return split_words(text_); }
    /// In lower case; empty for a blank line.
    [[nodiscard]] std::string first_word() const {
        const std::string_view rest = trim(text_);
        return lowercase(rest.substr(0, rest.find_first_of(" \t")));
    }

    /// Of `word`, a part of `text()`; without one, of the first word.
    [[nodiscard]] Place place(std::string_view word = {}) const {
        const std::string_view at = word.empty() ? trim(text_) : word;
        const std::size_t offset = at.empty() ? 0 : to_size(at.data() - text_.data());
        return {*file_, number_,
                int_size(decode_utf8(std::string_view(text_).substr(0, offset))) + 1, text_};
    }
    [[noreturn]] void fail(const std::string& message, std::string_view word = {}) const {
        throw InputError(place(word), message);
    }

private:
    const std::string* file_;
    int number_;
    std::string text_;
};

/// Calls `visit` with each line that is not blank. What it throws without a place gets the line's.
template <typename Visit>
void for_each_line(std::string_view text, const std::string& file_name, const Visit& visit) {
    for (int number = 1; !text.empty(); ++number) {
        const std::size_t length = std::min(text.find('\n'), text.size());
        const TextLine line(file_name, number, text.substr(0, length));
        text.remove_prefix(std::min(length + 1, text.size()));
        try {
            if (!trim(line.text()).empty()) visit(line);
        } catch (const InputError& error) {
            throw error.at(line.place());
        }
    }
}

}  // namespace rasterlab
