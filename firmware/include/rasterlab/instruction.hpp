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

inline constexpr std::int32_t min_coordinate = -32768;
inline constexpr std::int32_t max_coordinate = 32767;

/// What `.image` or `.picture` defines, in the values of the layer being drawn. It is valid until
/// the instruction ends.
struct ImageView {
    int width = 0;
    int height = 0;
    std::span<const Pixel> pixels{};
    std::span<const std::uint8_t> opaque{};  ///< a flag for each pixel; empty if none is clear
    std::int64_t stored_words = 0;           ///< what it takes of the display list

    [[nodiscard]] std::span<const Pixel> row(int y) const { return row_of(pixels, y); }
    [[nodiscard]] std::span<const std::uint8_t> opaque_row(int y) const {
        return opaque.empty() ? opaque : row_of(opaque, y);
    }

private:
    template <typename T>
    [[nodiscard]] std::span<const T> row_of(std::span<const T> all, int y) const {
        const auto length = static_cast<std::size_t>(width);
        return all.subspan(static_cast<std::size_t>(y) * length, length);
    }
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
    /// A register, for `Operands::set_result`.
    static Operand result(std::string name);
    static Operand bitmap(std::string name);
    static Operand image(std::string name);
    /// A string in quotes.
    static Operand text(std::string name);
    /// All the remaining operands, as at least `least` pairs of coordinates.
    static Operand points(int least);
    /// The only operand: one such list, or several in brackets. Each arrives as its number of
    /// points, and then their coordinates.
    static Operand contours(int least);
    /// The same, for coordinates with up to so many bits of fraction, from 0 to 16.
    static Operand contours(int least, int fraction_bits);

    /// A copy of this operand that may be left out, with all that follow it.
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
    [[nodiscard]] ImageView image(std::size_t index) const;
    /// UTF-8.
    [[nodiscard]] std::string_view text(std::size_t index) const;
    /// The characters of a string operand, decoded from UTF-8.
    [[nodiscard]] std::u32string characters(std::size_t index) const;

    /// Writes the register of an `Operand::result`.
    void set_result(std::size_t index, std::int32_t value) const;
    /// The words of `.word` and `.space`; an address outside them is a Fault. `load` and `store`
    /// take no time; the instructions `load` and `store` spend a step of arithmetic.
    [[nodiscard]] std::int32_t load(std::int64_t address) const;
    void store(std::int64_t address, std::int32_t value) const;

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
    struct OwnStep {
        std::string name;
        Cycles price;
        Step step;
    };

    /// The built-in instructions.
    InstructionSet();

    /// Replaces an instruction of the same mnemonic, so a later release that adds one cannot
    /// break yours. Throws std::invalid_argument for a malformed row.
    void add(Instruction instruction);

    /// A kind of work for your instructions to spend. It costs `price`, unless the machine has the
    /// key `processor.own_cycles.NAME`. Throws std::invalid_argument for a name that is taken or is
    /// not like a mnemonic without dots, a price outside 0 to 1000, or more than 128 steps.
    Step add_step(std::string name, Cycles price);
    [[nodiscard]] std::span<const OwnStep> own_steps() const { return own_steps_; }

    /// In any case; null if there is none.
    [[nodiscard]] const Instruction* find(std::string_view mnemonic) const;
    [[nodiscard]] std::span<const Instruction> all() const { return instructions_; }

private:
    std::vector<Instruction> instructions_;
    std::vector<OwnStep> own_steps_;
};

/// Define this in your own file and link it with `rasterlab::main`. The result is the whole
/// `rasterlab` program, window included, with your instructions in it.
void add_instructions(InstructionSet& set);

}  // namespace rasterlab
