// A waveform's text as words between white space, however long the text is.
#pragma once

#include <string_view>
#include <vector>

#include "support/diagnostic.hpp"
#include "waveforms/dump_stream.hpp"

namespace rasterlab {

class DumpWords {
public:
    static constexpr std::size_t longest_word = std::size_t{1} << 20U;

    DumpWords(DumpStream stream, std::string file_name)
        : stream_(std::move(stream)), file_name_(std::move(file_name)) {}

    /// Valid until the next call, and empty at the end. A word that the end cuts off is left out.
    std::string_view next() {
        for (;;) {
            const char* start = buffer_.data() + at_;
            const char* const limit = buffer_.data() + end_;
            for (; start < limit && is_space(*start); ++start) line_ += *start == '\n' ? 1 : 0;
            const char* end = start;
            while (!is_space(*end)) ++end;  // a space stands behind the text
            at_ = static_cast<std::size_t>((end < limit ? end : start) - buffer_.data());
            if (end < limit) return {start, static_cast<std::size_t>(end - start)};
            if (!refill()) return {};
        }
    }

    /// At the end: whether that came within a word, or within a packed file.
    [[nodiscard]] bool is_cut_short() const { return is_cut_short_; }
    [[nodiscard]] const std::string& file_name() const { return file_name_; }
    /// Of the latest word.
    [[nodiscard]] Place place() const;
    [[noreturn]] void fail(const std::string& message) const { throw InputError(place(), message); }

private:
    static bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }
    bool refill();

    DumpStream stream_;
    std::string file_name_;
    std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 17U, ' ');
    std::size_t at_ = 0;
    std::size_t end_ = 0;
    std::int64_t line_ = 1;
    bool has_ended_ = false;
    bool is_cut_short_ = false;
};

/// In quotes for a message: cut short if it is long, and with `?` for what is not text.
std::string quoted_word(std::string_view word);

}  // namespace rasterlab
