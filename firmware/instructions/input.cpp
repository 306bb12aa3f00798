// The keys, the pointer and the light pen.
#include <fmt/format.h>

#include "instructions/family.hpp"

namespace rasterlab {
namespace {

/// Null on a bench, where nothing is plugged in.
Peripherals* reach_peripherals(Processor& processor) {
    processor.datapath().spend(Step::arithmetic);
    processor.datapath().settled();
    return processor.peripherals();
}

InputState input_of(Processor& processor) {
    const Peripherals* peripherals = reach_peripherals(processor);
    return peripherals != nullptr ? peripherals->input() : InputState{};
}

void read_key(Processor& processor, const Operands& operands) {
    const std::uint64_t key = key_bit(operands[1]);
    if (key == 0)
        throw Fault(fmt::format("key: no key has the code {}; a key is {} in quotes", operands[1],
                                keys_in_words));
    operands.set_result(0, (input_of(processor).keys & key) != 0 ? 1 : 0);
}

void read_pointer(Processor& processor, const Operands& operands) {
    const InputState input = input_of(processor);
    const Point at = input.pointer.value_or(Point{});
    operands.set_result(0, at.x);
    operands.set_result(1, at.y);
    if (operands.size() > 2) operands.set_result(2, input.buttons);
}

void read_light_pen(Processor& processor, const Operands& operands) {
    if (!processor.datapath().config().has_tube())
        throw Fault("light_pen: a panel has no beam to see; use 'pointer', or crt.kind = tube");
    Peripherals* peripherals = reach_peripherals(processor);
    const Point at =
        (peripherals != nullptr ? peripherals->light_pen() : std::nullopt).value_or(Point{-1, -1});
    operands.set_result(0, at.x);
    operands.set_result(1, at.y);
}

}  // namespace

void add_input_instructions(InstructionSet& set) {
    Family family(set, input_family);
    OperandSpec key{.name = "KEY", .takes_character = true};
    for (const auto& [name, code] : named_keys) key.words.push_back({std::string(name), code});
    const Operand x = Operand::result("rX");
    const Operand y = Operand::result("rY");
    family.add("key", {register_operand(), key.operand()}, read_key,
               fmt::format("1 while the key is held, or else 0: {} in quotes.", keys_in_words),
               "key r0, left\nkey r1, 'a'");
    family.add("pointer", {x, y, Operand::result("rButtons").optional()}, read_pointer,
               "The mouse, in the picture's pixels. The buttons are 1 for left, 2 for right and 4 "
               "for the middle.",
               "pointer r0, r1, r2");
    family.add("light_pen", {x, y}, read_light_pen,
               "Where the mouse was when the beam last passed it, or -1 if that pixel was black.",
               "light_pen r0, r1");
}

}  // namespace rasterlab
