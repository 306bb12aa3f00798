// Where in the memory the lines of the layers, the patterns, z, the scratch plane and the host's
// part lie.
#pragma once

#include <array>

#include "reference/chip.hpp"
#include "reference/scene.hpp"

namespace rasterlab::reference {

class Addresses {
public:
    /// The tiles or the sprites.
    struct Patterns {
        std::int64_t start = 0;
        int rows = 0;  ///< of each
        int row_words = 0;
    };

    Addresses(const MachineConfig& config, const Scene& scene);

    // Each address is given as a read of one word.
    [[nodiscard]] Burst at(std::size_t bank, int stream, int y, int word) const {
        return word_at(line_starts_[bank][to_size(stream)][to_size(y)] + word);
    }
    [[nodiscard]] Burst pattern_row(PatternKind kind, int number, int row) const {
        const Patterns& all = patterns(kind);
        return word_at(all.start + (std::int64_t{number} * all.rows + row) * all.row_words);
    }
    [[nodiscard]] Burst texture_word(std::int64_t address) const { return word_at(end_ + address); }
    [[nodiscard]] const Patterns& patterns(PatternKind kind) const {
        return kind == PatternKind::tile ? tiles_ : sprites_;
    }
    /// The words from there to the next place where bursts of `longest` words divide the row.
    [[nodiscard]] int words_to_cut(const Burst& from, int longest) const {
        return std::min(longest - from.column % longest, memory_.row_words - from.column);
    }
    /// That many words from `first` on, cut at all those places.
    [[nodiscard]] std::vector<Burst> cut(Burst first, int words, int longest) const;
    /// Adds a read of the display that only rows and the longest select cut.
    void add_whole_read(Burst first, int words, std::vector<Burst>& bursts) const;
    [[nodiscard]] std::int64_t first_free_row() const { return end_ / memory_.row_words; }

private:
    [[nodiscard]] Burst word_at(std::int64_t address) const {
        return {address / memory_.row_words, static_cast<int>(address % memory_.row_words)};
    }
    void go_to_new_row() { end_ = ceil_div(end_, memory_.row_words) * memory_.row_words; }
    /// Of an SDRAM whose rows are counted bank by bank.
    void go_to_new_bank() {
        const std::int64_t words = std::int64_t{memory_.rows} * memory_.row_words;
        end_ = ceil_div(end_, words) * words;
    }
    void lay_out(const MachineConfig& config, const Scene& scene, bool layers_start_banks,
                 bool separates);
    void add_bank(const Wiring& wiring, int rows, bool in_whole_banks);
    Patterns add_patterns(int count, Point size, int planes);

    const MemoryConfig& memory_;
    std::int64_t end_ = 0;
    std::vector<std::vector<std::vector<std::int64_t>>> line_starts_;  ///< by bank, stream and y
    Patterns tiles_;
    Patterns sprites_;
};

}  // namespace rasterlab::reference
