// `let`, `if`, `while` and local labels.
#include <fmt/format.h>

#include "firmware/outcomes.hpp"
#include "program/disassembler.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// An expression and its value, worked out here as C defines it, with wrapping.
struct Worked {
    std::string text;
    std::int32_t value;
    int precedence = 99;
};

class RandomExpressions {
public:
    explicit RandomExpressions(int seed) : dice_(seed) {
        for (std::int32_t& value : registers) value = number();
        for (std::int32_t& value : words) value = number();
    }

    Worked make(int depth) {
        const int kind = depth == 0 ? dice_.between(0, 3) : dice_.between(2, 19);
        if (kind == 0) {
            const std::int32_t value = number();
            return {std::to_string(value), value};
        }
        if (kind == 1) {
            const int word = dice_.between(0, 3);
            return {fmt::format("[words + {}]", word), words.at(to_size(word))};
        }
        if (kind <= 3) {
            const int which = dice_.between(0, 15);
            return {fmt::format("r{}", which), registers.at(to_size(which))};
        }
        const Worked a = make(depth - 1);
        if (kind == 4)
            return {fmt::format("[words + ({} & 3)]", within(a, 99)),
                    words.at(to_size(a.value & 3))};
        if (kind == 5) return {"-" + within(a, 99), low_word(-std::int64_t{a.value})};
        if (kind == 6) return {"~" + within(a, 99), ~a.value};
        if (kind == 7) return {"!" + within(a, 99), a.value == 0 ? 1 : 0};
        const Worked b = make(depth - 1);
        if (kind == 8)
            return {fmt::format("min({}, {})", a.text, b.text), std::min(a.value, b.value)};
        if (kind > 9) return binary(a, b);
        const Worked c = make(depth - 1);
        return {fmt::format("{} ? {} : {}", within(a, 1), b.text, c.text),
                a.value != 0 ? b.value : c.value, 0};
    }

    [[nodiscard]] std::string set_up() const {
        std::string text =
            fmt::format("words: .word {}, {}, {}, {}\n", words[0], words[1], words[2], words[3]);
        for (std::size_t i = 0; i < registers.size(); ++i)
            text += fmt::format("mov r{}, {}\n", i, registers.at(i));
        return text;
    }

    std::array<std::int32_t, 16> registers{};
    std::array<std::int32_t, 4> words{};

private:
    static std::int32_t low_word(std::int64_t value) { return static_cast<std::int32_t>(value); }
    static std::string within(const Worked& part, int precedence) {
        return part.precedence < precedence ? "(" + part.text + ")" : part.text;
    }
    std::int32_t number() {
        return dice_.one_in(5) ? dice_.between(-1'000'000'000, 1'000'000'000)
                               : dice_.between(-3, 5);
    }
    Worked binary(const Worked& left, Worked right) {
        const int which = dice_.between(0, 17);
        if (which < 2 && right.value == 0) right = {"7", 7};
        const std::int64_t a = left.value;
        const std::int64_t b = right.value;
        const auto bit = [](bool holds) { return std::int64_t{holds ? 1 : 0}; };
        const std::vector<std::tuple<std::string_view, int, std::int64_t>> all{
            {"/", 10, b != 0 ? a / b : 0},
            {"%", 10, b != 0 ? a % b : 0},
            {"*", 10, a * b},
            {"+", 9, a + b},
            {"-", 9, a - b},
            {"<<", 8, a << (b & 31)},
            {">>", 8, a >> (b & 31)},
            {"<", 7, bit(a < b)},
            {"<=", 7, bit(a <= b)},
            {">", 7, bit(a > b)},
            {">=", 7, bit(a >= b)},
            {"==", 6, bit(a == b)},
            {"!=", 6, bit(a != b)},
            {"&", 5, a & b},
            {"^", 4, a ^ b},
            {"|", 3, a | b},
            {"&&", 2, bit(a != 0 && b != 0)},
            {"||", 1, bit(a != 0 || b != 0)}};
        const auto& [sign, precedence, value] = all.at(to_size(which));
        return {
            fmt::format("{} {} {}", within(left, precedence), sign, within(right, precedence + 1)),
            low_word(value), precedence};
    }

    Dice dice_;
};

TEST(Let, RandomExpressionsHaveTheirValueAndChangeNothingElse) {
    for (int seed = 0; seed < case_count(1500) && !HasFailure(); ++seed) {
        RandomExpressions random(seed);
        const Worked worked = random.make(1 + seed % 7);
        std::string program = random.set_up();
        const std::size_t place = to_size(seed / 3);
        if (seed % 3 == 0) {
            program += fmt::format("let r{} = {}", place % 16, worked.text);
            random.registers.at(place % 16) = worked.value;
        } else if (seed % 3 == 1) {
            program += fmt::format("let [words + (r{} & 3)] = {}", place % 16, worked.text);
            random.words.at(to_size(random.registers.at(place % 16) & 3)) = worked.value;
        } else {
            program +=
                fmt::format("if {}\nstore 77, words\nelse\nstore 88, words\nendif", worked.text);
            random.words[0] = worked.value != 0 ? 77 : 88;
        }
        SCOPED_TRACE(program);
        const auto run = run_frames(machine_with({"video.mode=raw:8x8@60"}), program, 1);
        const Processor& processor = run->processor();
        ASSERT_TRUE(processor.stopped() && !processor.fault());
        EXPECT_EQ(processor.registers(), random.registers);
        EXPECT_TRUE(std::ranges::equal(processor.data(), random.words));
        EXPECT_THAT(processor.pushed_values(), IsEmpty());
    }
}

std::shared_ptr<const Program> assembled(const std::string& text) {
    return assemble_text(text, machine_with({}), builtin_instructions());
}

TEST(Let, IsWhatOneWouldWriteByHand) {
    for (const auto& [line, by_hand] :
         {std::pair{"let r0 = (r1 + 3) * 2", "add r0, r1, 3\nmul r0, 2"},
          {"let r0 += WIDTH / 2", "add r0, 320"},
          {"let r0 = [score + r1]", "load r0, score, r1"},
          {"let [score] = r3", "store r3, score"},
          {"let [score] += 10",
           "push r15\nload r15, score\nadd r15, 10\nstore r15, score\npop r15"},
          {"while r0 < 10\nhalt\nendwhile", "a: jump_ge r0, 10, b\nhalt\njump a\nb:"}})
        EXPECT_EQ(disassemble(*assembled(fmt::format("score: .word 0, 0\n{}", line))).text,
                  disassemble(*assembled(fmt::format("score: .word 0, 0\n{}", by_hand))).text);
}

TEST(Let, TakesNamesOfRegistersFromAnywhereAndMacroArgumentsWhole) {
    EXPECT_EQ(r0_after("let A = 5\nlet A = 100 - A * B_PLUS\n.equ A, r0\n.equ B_PLUS, here + "
                       "2\nhere: .word 0, 0"),
              90);
    EXPECT_EQ(r0_after("n: .word 4\n.macro twice v\nlet r0 = v * 2\n.end\ntwice [n] + 1"), 10);
}

TEST(Let, WarnsOfAnAddressThatIsMeantAsItsValue) {
    const auto warnings = assembled("score: .word 0\nlet [score] = score + 10")->warnings;
    ASSERT_EQ(warnings.size(), 1);
    EXPECT_THAT(to_string(warnings[0]), AllOf(HasSubstr(":2:15:"), HasSubstr("'[score]'")));
    EXPECT_THAT(assembled("a: .word 0\nb: .word 1, 2\nlet r0 = a + 0\nlet r0 = [b + r1 + 1] + [a]")
                    ->warnings,
                IsEmpty());
}

TEST(Blocks, NestAndChooseOneBranch) {
    Bench bench;
    bench.run(R"(counts: .space 4
while r0 < 30
    let r0 += 1
    if r0 % 15 == 0
        let [counts] += 1
    else if r0 % 5 == 0
        let [counts + 1] += 1
    else if r0 % 3 == 0
        let [counts + 2] += 1
    else
        let [counts + 3] += 1
    endif
endwhile)");
    EXPECT_THAT(bench.data(), ElementsAre(2, 4, 8, 16));
}

TEST(Blocks, AConditionStopsAsSoonAsItIsDecided) {
    EXPECT_EQ(r0_after("if r1 != 0 && 10 / r1 > 1 || r1 == 0 || [r2 - 5]\nmov r0, 1\nendif"), 1);
}

TEST(Blocks, ErrorsNameTheirPlace) {
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"\n  if r0\nhalt", "2:3: error: this 'if' has no 'endif'"},
             {"while r0\nif r1\nendwhile", "2:1: error: this 'if' has no 'endif'"},
             {"endif", "1:1: error: this 'endif' has no 'if'"},
             {"if r0\nelse\nelse\nendif", "3:1: error: this 'if' has had its last 'else'"},
             {"if r0 = 1\nendif", "1:7: error: '=' cannot stand here"},
             {"let 5 = r0", "1:5: error: 'let' changes a register"},
             {"let r0 = r1 +", "1:13: error: expected a value after this"},
             {"let r0 = log(r1)", "1:10: error: 'log' is not a function"},
             {"let r0 = min(r1)", "'min' takes 2 values"},
             {"r0 += 1", "an assignment starts with 'let'"},
             {"color [0]", "only 'let', 'if' and 'while'"},
             {"let r0 = " + std::string(300, '(') + "r1" + std::string(300, ')'), "nested deeper"}})
        EXPECT_THAT(failure_of(text), HasSubstr(message));
    std::string long_sum = "let r0 = r1";
    for (int i = 0; i < 20'000; ++i) long_sum += "+r1";
    EXPECT_THAT(failure_of(long_sum), HasSubstr("nested deeper"));
}

TEST(Blocks, OlderUsesOfTheWordsKeepTheirMeaning) {
    EXPECT_EQ(
        r0_after(".equ let, 3\n.equ sqrt, 4\njump while\nelse: halt\nwhile: mov r0, let + sqrt"),
        7);
    EXPECT_EQ(r0_after(".macro if v\nmov r0, v\n.end\nif 9"), 9);
    InstructionSet set;
    set.add({"let",
             {Operand::result("rN")},
             [](Datapath& /*datapath*/, const Operands& o) { o.set_result(0, 5); },
             "Gives 5."});
    EXPECT_EQ(r0_after("let r0", {.instructions = set}), 5);
}

TEST(LocalLabels, BelongToTheLabelAbove) {
    EXPECT_EQ(r0_after(R"(.macro skip
jump over
over:
.end
first:  mov r1, 3
.again: add r0, 1
        skip
        loop r1, .again
second: mov r1, 2
.again: add r0, 10
        loop r1, .again)"),
              23);
    EXPECT_THAT(failure_of("a:\n.x: halt\nb:\n.x: halt\nc: jump .x"),
                HasSubstr("5:9: error: unknown name '.x'"));
    EXPECT_THAT(failure_of("a:\n.x: halt\n.x: halt"), HasSubstr("'.x' is already defined"));
    EXPECT_EQ(r0_after("a: jump .only\nb: halt\n.only: mov r0, 1"), 1);
}

TEST(Values, MuldivSqrtAndAtan2) {
    for (const auto& [text, value] :
         {std::pair{"muldiv r0, 3 << 16, -5 << 16, 1 << 16", -15 * 65536},
          {"muldiv r0, -7, 1, 2", -3},
          {"sqrt r0, 12", 3},
          {"sqrt r0, 13", 4},
          {"sqrt r0, 0x7FFFFFFF", 46341},
          {"atan2 r0, 0, 0", 0},
          {"atan2 r0, 0, -1", 180},
          {"atan2 r0, 3, 4", 37},
          {"atan2 r0, -1, -1", -135}})
        EXPECT_EQ(r0_after(text), value) << text;
    EXPECT_EQ(r0_after("let r1 = -179\nwhile r1 <= 180\nlet r0 += atan2(sin(r1), cos(r1)) == "
                       "r1\nlet r1 += 1\nendwhile"),
              360);
    EXPECT_THAT(failure_of("muldiv r0, 1, 1, r1"), HasSubstr("division by zero"));
    EXPECT_THAT(failure_of("sqrt r0, -1"), HasSubstr("a is -1, outside 0 to"));
}

}  // namespace
}  // namespace rasterlab
