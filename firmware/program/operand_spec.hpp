// The inside of `Operand`, with the kinds that only built-in instructions use.
#pragma once

#include <optional>

#include "rasterlab/instruction.hpp"

namespace rasterlab {

inline constexpr int register_count = 16;

struct OperandSpec {
    enum class Kind : std::uint8_t {
        value,
        target,  ///< a register that is written; its value is its number
        label,
        // Constant indices into the program's resources, in the order of `Resource`.
        text,
        bitmap,
        font,
        image,
        palette,
        mesh,
        // All the remaining operands.
        points,
        contours,  ///< each is its number of points, then their coordinates
    };
    enum class Presence : std::uint8_t { required, optional, with_previous };

    struct Word {
        std::string name;
        std::int32_t value;
    };

    std::string name{};
    Kind kind = Kind::value;
    std::int32_t low = std::numeric_limits<std::int32_t>::min();
    std::int32_t high = std::numeric_limits<std::int32_t>::max();
    Presence presence = Presence::required;
    /// Names that mean something in this position. For a resource, their values are negative.
    std::vector<Word> words{};
    int least_points = 0;
    bool takes_image = false;      ///< in place of a bitmap
    bool takes_frames = false;     ///< all of them, in place of one picture
    bool takes_character = false;  ///< a string of one, in place of its code

    [[nodiscard]] bool is_resource() const { return kind >= Kind::text && kind <= Kind::mesh; }
    [[nodiscard]] bool is_list() const { return kind >= Kind::points; }
    [[nodiscard]] const Word* word_for(std::int32_t value) const;

    [[nodiscard]] Operand operand() const {
        return Operand(std::make_shared<const OperandSpec>(*this));
    }
    static const OperandSpec& of(const Operand& operand) { return *operand.spec_; }
    /// The spec that governs operand word `index` of an instruction that has one there.
    static const OperandSpec& at(const Instruction& instruction, std::size_t index) {
        return of(instruction.operands[std::min(index, instruction.operands.size() - 1)]);
    }
};

/// "line x0, y0, x1, y1", "flood_fill x, y[, neighbours]".
std::string signature(const Instruction& instruction);

/// Whether the instruction takes `count` operands. A contour list is not checked here.
bool accepts_count(const Instruction& instruction, std::size_t count);

/// 0 to 15 for "r0" to "r15", in any case.
std::optional<int> register_number(std::string_view name);

}  // namespace rasterlab
