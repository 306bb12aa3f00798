// Where in the memory the lines of the buffers, the scratch plane and the host's part lie.
#pragma once

#include "reference/chip.hpp"
#include "reference/word_memory.hpp"

namespace rasterlab::reference {

class Addresses {
public:
    /// `banks` are the two buffers and the scratch plane. A machine with one buffer lacks the
    /// second.
    Addresses(const MachineConfig& config, const std::vector<WordMemory>& banks)
        : row_words_(config.memory.row_words), line_starts_(banks.size()) {
        std::int64_t address = 0;
        const auto go_to_new_row = [&] { address = ceil_div(address, row_words_) * row_words_; };
        for (std::size_t bank = 0; bank < banks.size(); ++bank) {
            if (bank == 1 && config.framebuffer.buffers == 1) continue;
            for (int stream = 0; stream < banks[bank].wiring().streams(); ++stream) {
                std::vector<std::int64_t>& starts = line_starts_[bank].emplace_back();
                for (int y = 0; y < config.buffer_rows(); ++y) {
                    starts.push_back(address);
                    address += banks[bank].wiring().words;
                    if (!config.memory.is_clocked()) go_to_new_row();
                }
                go_to_new_row();
            }
        }
        first_free_row_ = address / row_words_;
    }

    /// A read of that one word.
    [[nodiscard]] Burst at(std::size_t bank, int stream, int y, int word) const {
        const std::int64_t address = line_starts_[bank][to_size(stream)][to_size(y)] + word;
        return {address / row_words_, static_cast<int>(address % row_words_)};
    }
    /// The words from there to the next place where bursts of `longest` words divide the row.
    [[nodiscard]] int words_to_cut(const Burst& from, int longest) const {
        return std::min(longest - from.column % longest, row_words_ - from.column);
    }
    [[nodiscard]] std::int64_t first_free_row() const { return first_free_row_; }

private:
    int row_words_;
    std::vector<std::vector<std::vector<std::int64_t>>> line_starts_;  ///< by bank, stream and y
    std::int64_t first_free_row_;
};

}  // namespace rasterlab::reference
