#include "waveforms/dump_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <limits>

namespace rasterlab {

Place DumpWords::place() const {
    return {file_name_,
            static_cast<int>(std::min<std::int64_t>(line_, std::numeric_limits<int>::max()))};
}

bool DumpWords::refill() {
    if (has_ended_) return false;
    end_ -= at_;
    std::memmove(buffer_.data(), buffer_.data() + at_, end_);
    at_ = 0;
    if (end_ > longest_word)
        fail(fmt::format("a word may have at most {} characters", longest_word));
    if (end_ > buffer_.size() / 2) buffer_.resize(2 * buffer_.size());
    const DumpPiece piece = stream_(std::span(buffer_).first(buffer_.size() - 1).subspan(end_));
    end_ += piece.size;
    if (piece.size == 0) {
        has_ended_ = true;
        // Only this word shows by itself that it is whole.
        const bool is_whole = end_ == 0 || std::string_view(buffer_.data(), end_) == "$end";
        is_cut_short_ = piece.is_cut_short || !is_whole;
        buffer_[end_] = ' ';
        end_ = is_whole ? end_ + 1 : 0;
    }
    buffer_[end_] = ' ';
    return true;
}

std::string quoted_word(std::string_view word) {
    constexpr std::size_t longest = 40;
    std::string text(word.substr(0, longest));
    std::ranges::replace_if(text, [](char c) { return c < ' ' || c > '~'; }, '?');
    return fmt::format("'{}{}'", text, word.size() > longest ? "..." : "");
}

}  // namespace rasterlab
