#include <cmath>
#include <numbers>

#include "instructions/family.hpp"
#include "primitives/conics.hpp"
#include "program/arithmetic.hpp"

namespace rasterlab {
namespace {

Operand label_operand() {
    return OperandSpec{.name = "LABEL", .kind = OperandSpec::Kind::label}.operand();
}

/// `run`, after paying for one step of arithmetic.
template <typename Run>
auto one_step(Run run) {
    return [run](Processor& processor, const Operands& operands) {
        processor.datapath().spend(Step::arithmetic);
        run(processor, operands);
    };
}

void add_arithmetic(Family& family) {
    const auto add = [&](const std::string& mnemonic, arithmetic::Binary operation, Step step,
                         const std::string& sign, const char* note) {
        family.add(
            mnemonic, {register_operand(), Operand::value("a"), Operand::value("b").optional()},
            [=](Processor& processor, const Operands& o) {
                processor.datapath().spend(step);
                std::int32_t& target = processor.target(o[0]);
                const std::int32_t right = o[o.size() - 1];
                if (right == 0 && arithmetic::divides(operation)) throw Fault("division by zero");
                target = operation(o.size() == 3 ? o[1] : target, right);
            },
            "`rN = rN " + sign + " a`, or `rN = a " + sign + " b`." + note, mnemonic + " r0, 5");
    };
    family.add("mov", {register_operand(), Operand::value("a")},
               one_step([](Processor& p, const Operands& o) { p.target(o[0]) = o[1]; }),
               "`rN = a`.", "mov r0, 5");
    add("add", arithmetic::add, Step::arithmetic, "+", "");
    add("sub", arithmetic::subtract, Step::arithmetic, "-", "");
    add("mul", arithmetic::multiply, Step::multiply, "*", "");
    add("div", arithmetic::divide, Step::divide, "/", " Rounds towards zero.");
    add("mod", arithmetic::remainder, Step::divide, "%", " Has the sign of the dividend.");
    add("and", arithmetic::bit_and, Step::arithmetic, "&", "");
    add("or", arithmetic::bit_or, Step::arithmetic, "|", "");
    add("xor", arithmetic::bit_xor, Step::arithmetic, "^", "");
    add("shl", arithmetic::shift_left, Step::arithmetic, "<<", " Counts modulo 32.");
    add("shr", arithmetic::shift_right, Step::arithmetic, ">>", " Keeps the sign.");
    for (const auto& [mnemonic, phase] : {std::pair{"sin", 0}, std::pair{"cos", 90}}) {
        family.add(
            mnemonic,
            {register_operand(), Operand::value("degrees"), Operand::value("scale").optional()},
            [phase = phase](Processor& processor, const Operands& o) {
                processor.datapath().spend(Step::multiply);
                const std::int64_t product =
                    fixed_sine(std::int64_t{o[1]} + phase) * o.value_or(2, 1 << 16);
                const std::int64_t size =
                    (std::abs(product) + (1 << (fixed_sine_bits - 1))) >> fixed_sine_bits;
                processor.target(o[0]) = arithmetic::wrapped(product < 0 ? -size : size);
            },
            std::string("`rN = scale * ") + mnemonic +
                "(degrees)`, to the nearest. The scale defaults to 65536.",
            std::string(mnemonic) + " r0, 30, 100");
    }
}

void multiply_and_divide(Processor& processor, const Operands& o) {
    processor.datapath().spend(Step::multiply);
    processor.datapath().spend(Step::divide);
    if (o[3] == 0) throw Fault("division by zero");
    processor.target(o[0]) = arithmetic::wrapped(std::int64_t{o[1]} * o[2] / o[3]);
}

void square_root(Processor& processor, const Operands& o) {
    processor.datapath().spend(Step::divide);
    processor.target(o[0]) = static_cast<std::int32_t>(std::lround(std::sqrt(o[1])));
}

void angle_of_point(Processor& processor, const Operands& o) {
    processor.datapath().spend(Step::divide);
    processor.datapath().spend(Step::multiply);
    // A ratio of two such numbers can be nearer to half a degree than a double can tell.
    const long double radians = std::atan2(static_cast<long double>(o[1]), o[2]);
    processor.target(o[0]) =
        static_cast<std::int32_t>(std::lround(radians * 180 / std::numbers::pi_v<long double>));
}

void add_wide_arithmetic(Family& family) {
    family.add("muldiv",
               {register_operand(), Operand::value("a"), Operand::value("b"), Operand::value("c")},
               multiply_and_divide,
               "`rN = a * b / c`, with a product of 64 bits. Rounds towards zero.",
               "muldiv r0, 3 << 16, 5 << 16, 1 << 16");
    family.add("sqrt", {register_operand(), Operand::value("a", 0)}, square_root,
               "The square root of a, to the nearest.", "sqrt r0, 50");
    family.add("atan2", {register_operand(), Operand::value("y"), Operand::value("x")},
               angle_of_point,
               "The angle of the point x, y in degrees, from -180 to 180, to the nearest. It is 0 "
               "for 0, 0.",
               "atan2 r0, 1, 1");
}

void add_other_values(Family& family) {
    const Operand a = Operand::value("a");
    family.add("abs", {register_operand(), a.optional()},
               one_step([](Processor& p, const Operands& o) {
                   const std::int64_t value = o.value_or(1, p.target(o[0]));
                   p.target(o[0]) = arithmetic::wrapped(std::abs(value));
               }),
               "Takes the sign from rN, or from a.", "abs r0, -5");
    const auto add_choice = [&](const std::string& mnemonic, const char* which, auto prefers) {
        family.add(mnemonic, {register_operand(), a, Operand::value("b").optional()},
                   one_step([prefers](Processor& p, const Operands& o) {
                       p.target(o[0]) = std::min(o[1], o.value_or(2, p.target(o[0])), prefers);
                   }),
                   std::string("The ") + which + " of rN and a, or of a and b.",
                   mnemonic + " r0, 5, 7");
    };
    add_choice("min", "lesser", std::less{});
    add_choice("max", "greater", std::greater{});
    family.add(
        "random", {register_operand(), Operand::value("limit", 1)},
        [](Processor& p, const Operands& o) {
            p.datapath().spend(Step::multiply);
            p.target(o[0]) = p.random_below(o[1]);
        },
        "From 0 to limit - 1, by a sequence that is the same in every run.",
        "mov r2, 60\nstar: random r0, WIDTH\nrandom r1, HEIGHT\npoint r0, r1\nloop r2, star");
}

void add_stack(Family& family) {
    const char* example = "push 5\npop r0";
    family.add(
        "push", {Operand::value("v")},
        [](Processor& p, const Operands& o) {
            p.datapath().spend(Step::stack);
            p.push(o[0]);
        },
        "Puts v on a stack of " + std::to_string(max_pushed_values) +
            " values, which calls do not use.",
        example);
    family.add(
        "pop", {register_operand()},
        [](Processor& p, const Operands& o) {
            p.datapath().spend(Step::stack);
            p.target(o[0]) = p.pop();
        },
        "Takes the value that was pushed last.", example);
}

std::int64_t address_of(const Operands& operands) {
    return std::int64_t{operands[1]} + operands.value_or(2, 0);
}

void add_data_access(Family& family) {
    const std::vector operands{Operand::value("address"), Operand::value("offset").optional()};
    family.add(
        "load", {register_operand(), operands[0], operands[1]},
        one_step([](Processor& p, const Operands& o) { p.target(o[0]) = p.load(address_of(o)); }),
        "Reads the data word at address + offset.", "table: .word 10, 20\nload r0, table, 1");
    family.add("store", {Operand::value("v"), operands[0], operands[1]},
               one_step([](Processor& p, const Operands& o) { p.store(address_of(o), o[0]); }),
               "Writes v to the data word at address + offset.",
               "table: .space 2\nstore r0, table, 1");
}

void add_jumps(Family& family) {
    const auto add_branch = [&](const std::string& condition, const char* sign, auto holds) {
        family.add("jump_" + condition, {Operand::value("a"), Operand::value("b"), label_operand()},
                   one_step([holds](Processor& p, const Operands& o) {
                       if (holds(o[0], o[1])) p.jump(o[2]);
                   }),
                   std::string("Jumps if `a ") + sign + " b`.",
                   "jump_" + condition + " r0, 5, done\ndone:");
    };
    family.add("jump", {label_operand()},
               one_step([](Processor& p, const Operands& o) { p.jump(o[0]); }),
               "Goes on at the label, or at the address in a register.", "jump done\ndone:");
    add_branch("eq", "==", std::equal_to{});
    add_branch("ne", "!=", std::not_equal_to{});
    add_branch("lt", "<", std::less{});
    add_branch("le", "<=", std::less_equal{});
    add_branch("gt", ">", std::greater{});
    add_branch("ge", ">=", std::greater_equal{});
    family.add("loop", {register_operand(), label_operand()},
               one_step([](Processor& p, const Operands& o) {
                   std::int32_t& counter = p.target(o[0]);
                   counter = arithmetic::subtract(counter, 1);
                   if (counter != 0) p.jump(o[1]);
               }),
               "Counts rN down, and jumps unless it is now zero.",
               "mov r0, 4\nring: mul r1, r0, 3\ncircle 24, 16, r1\nloop r0, ring");
    const char* subroutine = "call nothing\nhalt\nnothing: ret";
    family.add("call", {label_operand()},
               one_step([](Processor& p, const Operands& o) { p.call(o[0]); }),
               "Jumps, and remembers where `ret` returns to.", subroutine);
    family.add("ret", {},
               one_step([](Processor& p, const Operands& /*operands*/) { p.return_from_call(); }),
               "Returns from the last `call`.", subroutine);
    family.add(
        "halt", {}, [](Processor& p, const Operands& /*operands*/) { p.halt(); },
        "Stops the program, as running off its end does. The display goes on.", "halt");
}

}  // namespace

void add_control_instructions(InstructionSet& set) {
    Family family(set, "control");
    add_arithmetic(family);
    add_wide_arithmetic(family);
    add_other_values(family);
    add_data_access(family);
    add_stack(family);
    add_jumps(family);
}

}  // namespace rasterlab
