// A program's data words by their labels, and the last change of each.
#pragma once

#include <unordered_map>

#include "program/program.hpp"

namespace rasterlab {

/// A word by its label and offset, which a reload keeps.
struct WordName {
    std::string label;  ///< empty before the first label
    int offset = 0;

    friend auto operator<=>(const WordName&, const WordName&) = default;
};

/// The words from one label up to the next.
struct DataBlock {
    std::string_view label;
    int address;
    int words;
};

/// None is empty.
std::vector<DataBlock> data_blocks(const Program& program);
WordName name_of_word(const Program& program, int address);
/// "score", "table+3".
std::string to_string(const WordName& name);

class DataWatch {
public:
    struct Change {
        std::int32_t before;
        int instruction;      ///< its address
        std::int64_t number;  ///< of instructions completed before it
        std::int64_t frame;
    };

    void note(int address, const Change& change) { changes_[address] = change; }
    /// Changes are recent from this number of instructions on.
    void set_mark(std::int64_t number) { mark_ = number; }

    /// Null if it is as the source has it.
    [[nodiscard]] const Change* last_change(int address) const {
        const auto found = changes_.find(address);
        return found == changes_.end() ? nullptr : &found->second;
    }
    [[nodiscard]] bool just_changed(int address) const {
        const Change* change = last_change(address);
        return change != nullptr && change->number >= mark_;
    }

private:
    std::unordered_map<int, Change> changes_;
    std::int64_t mark_ = 0;
};

}  // namespace rasterlab
