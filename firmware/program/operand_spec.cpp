#include "program/operand_spec.hpp"

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace rasterlab {

Operand Operand::value(std::string name, std::int32_t low, std::int32_t high) {
    return OperandSpec{.name = std::move(name), .low = low, .high = high}.operand();
}

Operand Operand::coordinate(std::string name) {
    return value(std::move(name), min_coordinate, max_coordinate);
}

Operand Operand::choice(std::string name, const std::vector<std::string>& words) {
    OperandSpec spec{.name = std::move(name), .low = 0, .high = int_size(words) - 1};
    for (const std::string& word : words)
        spec.words.push_back({lowercase(word), int_size(spec.words)});
    return spec.operand();
}

Operand Operand::bitmap(std::string name) {
    return OperandSpec{.name = std::move(name), .kind = OperandSpec::Kind::bitmap}.operand();
}

Operand Operand::text(std::string name) {
    return OperandSpec{.name = std::move(name), .kind = OperandSpec::Kind::text}.operand();
}

Operand Operand::points(int least) {
    return OperandSpec{.name = "x0, y0, x1, y1, ...",
                       .kind = OperandSpec::Kind::points,
                       .low = min_coordinate,
                       .high = max_coordinate,
                       .least_points = least}
        .operand();
}

Operand Operand::contours(int least) {
    return contours(least, 0);
}

Operand Operand::contours(int least, int fraction_bits) {
    return OperandSpec{.name = "x0, y0, x1, y1, ...",
                       .kind = OperandSpec::Kind::contours,
                       .low = min_coordinate * (1 << fraction_bits),
                       .high = max_coordinate * (1 << fraction_bits),
                       .least_points = least}
        .operand();
}

Operand Operand::result(std::string name) {
    return OperandSpec{.name = std::move(name), .kind = OperandSpec::Kind::target}.operand();
}

Operand Operand::image(std::string name) {
    return OperandSpec{.name = std::move(name), .kind = OperandSpec::Kind::image}.operand();
}

Operand Operand::optional() const {
    OperandSpec spec = *spec_;
    spec.presence = OperandSpec::Presence::optional;
    return spec.operand();
}

const OperandSpec::Word* OperandSpec::word_for(std::int32_t value) const {
    const auto found = std::ranges::find(words, value, &Word::value);
    return found == words.end() ? nullptr : &*found;
}

std::string signature(const Instruction& instruction) {
    std::string text = instruction.mnemonic;
    std::string closing;
    const char* separator = " ";
    for (const Operand& operand : instruction.operands) {
        const OperandSpec& spec = OperandSpec::of(operand);
        if (spec.presence == OperandSpec::Presence::optional) {
            text += '[';
            closing += ']';
        }
        text += separator + spec.name;
        separator = ", ";
    }
    return text + closing;
}

bool accepts_count(const Instruction& instruction, std::size_t count) {
    const std::size_t declared = instruction.operands.size();
    if (count < declared)
        return OperandSpec::at(instruction, count).presence == OperandSpec::Presence::optional;
    if (declared == 0) return count == 0;
    const OperandSpec& last = OperandSpec::of(instruction.operands.back());
    if (last.kind == OperandSpec::Kind::contours) return true;
    if (last.kind != OperandSpec::Kind::points) return count == declared;
    const std::size_t coordinates = count - (declared - 1);
    return coordinates % 2 == 0 && coordinates >= 2 * to_size(last.least_points);
}

std::optional<int> register_number(std::string_view name) {
    if (name.size() < 2 || name.size() > 3 || (name[0] != 'r' && name[0] != 'R'))
        return std::nullopt;
    if (!std::ranges::all_of(name.substr(1), is_digit)) return std::nullopt;
    const auto number = static_cast<int>(parse_integer(name.substr(1)).value_or(register_count));
    return number < register_count ? std::optional(number) : std::nullopt;
}

}  // namespace rasterlab
