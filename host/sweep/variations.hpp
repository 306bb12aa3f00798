// The combinations that `--vary` spans. All throw InputError.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "description/keys.hpp"

namespace rasterlab {

inline constexpr std::size_t max_sweep_rows = 1'000'000;

struct Variation {
    /// From `KEY=A,B,C`, where each item may be a range `FROM:TO:STEP`.
    explicit Variation(std::string_view text);

    [[nodiscard]] std::string name() const { return key != nullptr ? key->name : "base"; }

    const Key* key = nullptr;  ///< null for `base`, which varies the preset or machine file
    std::vector<KeyValue> values;
};

/// Rows in a fixed order: the last key changes fastest.
class Combinations {
public:
    explicit Combinations(const std::vector<std::string>& texts);

    [[nodiscard]] std::span<const Variation> variations() const { return variations_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    /// For each variation, which of its values `row` has.
    [[nodiscard]] std::vector<std::size_t> choices(std::size_t row) const;
    [[nodiscard]] std::size_t row_of(const std::vector<std::size_t>& choices) const;

    /// The first row and the end of shard `I/N`; all rows for an empty text. Shards in order make
    /// up the whole.
    [[nodiscard]] std::pair<std::size_t, std::size_t> shard(std::string_view text) const;

private:
    std::vector<Variation> variations_;
    std::size_t size_ = 1;
};

}  // namespace rasterlab
