// Reading and writing the 32-bit words of a binary list.
#pragma once

#include <fmt/format.h>

#include <span>
#include <vector>

#include "support/diagnostic.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

using Words = std::vector<std::uint32_t>;

/// Appends values of any width, lowest bit first, starting with a new word.
class BitWriter {
public:
    explicit BitWriter(Words& words) : words_(words) {}

    /// `bits` is 0 to 32.
    void put(std::uint32_t value, int bits) {
        const std::uint64_t shifted = std::uint64_t{value & low_bits(bits)} << used_;
        if (used_ == 0 && bits > 0) words_.push_back(0);
        if (bits > 0) words_.back() |= static_cast<std::uint32_t>(shifted);
        if (used_ + bits > 32) words_.push_back(static_cast<std::uint32_t>(shifted >> 32U));
        used_ = (used_ + bits) % 32;
    }

private:
    Words& words_;
    int used_ = 0;
};

/// Every read is checked, and throws InputError that names the word.
class WordReader {
public:
    explicit WordReader(std::span<const std::uint32_t> words, std::size_t first_index = 0)
        : words_(words), first_index_(first_index) {}

    [[nodiscard]] std::size_t left() const { return words_.size() - next_; }
    [[noreturn]] void fail(std::string_view cause) const {
        throw InputError(fmt::format("damaged at word {}: {}", first_index_ + next_, cause));
    }

    std::uint32_t word() { return take(1).front(); }
    std::span<const std::uint32_t> take(std::size_t count) {
        if (count > left()) fail("it ends too early");
        next_ += count;
        return words_.subspan(next_ - count, count);
    }
    /// A reader for the next `count` words.
    WordReader part(std::size_t count) {
        const std::size_t index = first_index_ + next_;
        return WordReader(take(count), index);
    }
    int number(std::string_view what, std::int64_t low, std::int64_t high) {
        const auto value = static_cast<std::int32_t>(word());
        if (value < low || value > high)
            fail(fmt::format("{} is {}, outside {} to {}", what, value, low, high));
        return value;
    }
    /// The number of items that follow, each at least a word long.
    std::size_t count(std::string_view what) {
        return to_size(number(what, 0, static_cast<std::int64_t>(left())));
    }

    /// Calls `visit` with each of `count` values of `bits` that a `BitWriter` wrote.
    template <typename Visit>
    void unpack(std::int64_t count, int bits, const Visit& visit) {
        const auto packed = take(to_size(ceil_div(count * bits, 32)));
        for (std::size_t bit = 0; bit < to_size(count * bits); bit += to_size(bits)) {
            std::uint64_t window = packed[bit / 32];
            if (bit / 32 + 1 < packed.size()) window |= std::uint64_t{packed[bit / 32 + 1]} << 32U;
            visit(static_cast<std::uint32_t>(window >> (bit % 32)) & low_bits(bits));
        }
    }

private:
    std::span<const std::uint32_t> words_;
    std::size_t first_index_;
    std::size_t next_ = 0;
};

}  // namespace rasterlab
