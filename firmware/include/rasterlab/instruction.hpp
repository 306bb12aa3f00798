// The instruction table. One row drives the assembler, the disassembler, the profiler and the
// help. Public API.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "rasterlab/datapath.hpp"

namespace rasterlab {

/// Thrown by an instruction to stop the program. The source line is added to the message.
class Fault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What `.bitmap` defines: a byte for each pixel, 1 for `#` and 0 for `.`.
struct Bitmap {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> bits{};

    [[nodiscard]] std::span<const std::uint8_t> row(int y) const {
        const auto length = static_cast<std::size_t>(width);
        return std::span(bits).subspan(static_cast<std::size_t>(y) * length, length);
    }

    friend bool operator==(const Bitmap&, const Bitmap&) = default;
};

/// What an instruction accepts in one position. Make one with the static functions.
class Operand {
public:
    /// A register or constant. A value outside `low` to `high` is a fault.
    static Operand value(std::string name,
                         std::int32_t low = std::numeric_limits<std::int32_t>::min(),
                         std::int32_t high = std::numeric_limits<std::int32_t>::max());
    /// -32768 to 32767.
    static Operand coordinate(std::string name);
    /// One of `words`, which stand for 0, 1, 2 and so on.
    static Operand choice(std::string name, const std::vector<std::string>& words);
    static Operand bitmap(std::string name);
    /// A string in quotes.
    static Operand text(std::string name);
    /// All the remaining operands, as at least `least` pairs of coordinates.
    static Operand points(int least);

    /// The same, but it may be left out, with all that follow.
    [[nodiscard]] Operand optional() const;

private:
    friend struct OperandSpec;
    explicit Operand(std::shared_ptr<const struct OperandSpec> spec) : spec_(std::move(spec)) {}

    std::shared_ptr<const struct OperandSpec> spec_;
};

/// The operands of the instruction that is running, with registers read and ranges checked.
class Operands {
public:
    [[nodiscard]] std::size_t size() const { return values_.size(); }
    [[nodiscard]] std::int32_t operator[](std::size_t index) const { return values_[index]; }
    /// For an optional operand.
    [[nodiscard]] std::int32_t value_or(std::size_t index, std::int32_t fallback) const {
        return index < size() ? values_[index] : fallback;
    }
    /// The operands at `index` and after it, as x and y.
    [[nodiscard]] Point point(std::size_t index) const {
        return {values_[index], values_[index + 1]};
    }
    [[nodiscard]] const Bitmap& bitmap(std::size_t index) const;
    /// UTF-8.
    [[nodiscard]] std::string_view text(std::size_t index) const;

private:
    friend class Processor;
    Operands(class Processor& processor, std::span<const std::int32_t> values)
        : processor_(&processor), values_(values) {}

    class Processor* processor_;
    std::span<const std::int32_t> values_;
};

struct Instruction {
    std::string mnemonic;  ///< lower-case letters, digits, `_` and `.`
    std::vector<Operand> operands;
    std::function<void(Datapath&, const Operands&)> run;
    std::string help;  ///< one line
    std::string family = "custom";
    std::string example{};  ///< a display list for 48 by 32 pixels that uses it
};

class InstructionSet {
public:
    /// The built-in instructions.
    InstructionSet();

    /// Replaces an instruction of the same mnemonic, so a later release that adds one cannot
    /// break yours. Throws std::invalid_argument for a malformed row.
    void add(Instruction instruction);

    /// In any case; null if there is none.
    [[nodiscard]] const Instruction* find(std::string_view mnemonic) const;
    [[nodiscard]] std::span<const Instruction> all() const { return instructions_; }

private:
    std::vector<Instruction> instructions_;
};

/// Define this in your own file and link it with `rasterlab::main`. The result is the whole
/// `rasterlab` program, window included, with your instructions in it.
void add_instructions(InstructionSet& set);

}  // namespace rasterlab
