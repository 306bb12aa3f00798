#include "assembler/missing_characters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr int builtin_font_operand = -1;

/// Follows the program's jumps and calls to find the fonts that can be selected at each address.
class FontFlow {
public:
    explicit FontFlow(const Program& program) : program_(program) {
        std::vector<int> subroutines;
        starts_[builtin_font_operand].push_back(program.entry);
        for (int address = 0; address < int_size(program.code); ++address) {
            const auto arguments = program.arguments_of(program.code[to_size(address)]);
            if (is(address, "font")) starts_[arguments.front().value].push_back(address + 1);
            if (!is(address, "call")) continue;
            subroutines.push_back(arguments.front().value);
            return_sites_.push_back(address + 1);
        }
        for (const int address : reach(subroutines))
            calls_change_font_ = calls_change_font_ || is(address, "font");
    }

    /// Calls `visit` with each font's operand and each address where it can be selected.
    template <typename Visit>
    void each(const Visit& visit) {
        for (const auto& [font, starts] : starts_) {
            for (const int address : reach(starts)) visit(font, address);
        }
    }

    /// False if some of what `each` gave may never come about.
    [[nodiscard]] bool is_exact() const { return !calls_change_font_ && !computes_jumps_; }

private:
    [[nodiscard]] bool is(int address, std::string_view mnemonic) const {
        return program_.instruction_of(program_.code[to_size(address)]).mnemonic == mnemonic;
    }

    /// What can run from `pending` on, up to and including a `font`.
    std::set<int> reach(std::vector<int> pending) {
        std::set<int> reached;
        bool has_returned = false;
        bool has_gone_anywhere = false;
        while (!pending.empty()) {
            const int address = pending.back();
            pending.pop_back();
            if (address < 0 || address >= int_size(program_.code) ||
                !reached.insert(address).second || is(address, "font") || is(address, "halt"))
                continue;
            if (is(address, "ret")) {
                if (calls_change_font_ && !std::exchange(has_returned, true))
                    std::ranges::copy(return_sites_, std::back_inserter(pending));
                continue;
            }
            if (!is(address, "jump") && !(is(address, "call") && calls_change_font_))
                pending.push_back(address + 1);
            const Argument* target = target_of(program_.code[to_size(address)]);
            if (target == nullptr) continue;
            if (!target->is_register) {
                pending.push_back(target->value);
            } else if (!std::exchange(has_gone_anywhere, true)) {
                computes_jumps_ = true;
                for (int any = 0; any < int_size(program_.code); ++any) pending.push_back(any);
            }
        }
        return reached;
    }

    [[nodiscard]] const Argument* target_of(const Operation& operation) const {
        const auto& operands = program_.instruction_of(operation).operands;
        const bool jumps =
            !operands.empty() && OperandSpec::of(operands.back()).kind == OperandSpec::Kind::label;
        return jumps ? &program_.arguments_of(operation).back() : nullptr;
    }

    const Program& program_;
    std::map<int, std::vector<int>> starts_;  ///< by font, the addresses where it takes effect
    std::vector<int> return_sites_;
    bool calls_change_font_ = false;
    bool computes_jumps_ = false;
};

std::string characters_drawn(const Program& program, const Operation& operation) {
    const std::string& mnemonic = program.instruction_of(operation).mnemonic;
    if (mnemonic != "text" && mnemonic != "number") return {};
    const Argument& last = program.arguments_of(operation).back();
    if (mnemonic == "text") return std::get<std::string>(program.resources[to_size(last.value)]);
    return last.is_register ? "0123456789" : std::to_string(last.value);
}

std::string named_characters(const std::set<char32_t>& characters) {
    constexpr int most_named = 8;
    std::string names;
    int count = 0;
    for (const char32_t character : characters) {
        if (count == most_named)
            return names + fmt::format(" and {} more", int_size(characters) - count);
        if (count++ > 0) names += ", ";
        if (character >= 0xA0 || (character >= ' ' && character < 0x7F)) {
            names += '\'';
            append_utf8(names, character);
            names += "' ";
        }
        names += fmt::format("U+{:04X}", std::uint32_t{character});
    }
    return names;
}

}  // namespace

void warn_of_missing_characters(Program& program) {
    std::map<int, std::vector<const Font*>> fonts_at;
    FontFlow flow(program);
    flow.each([&](int font, int address) {
        if (characters_drawn(program, program.code[to_size(address)]).empty()) return;
        fonts_at[address].push_back(font == builtin_font_operand
                                        ? &builtin_font()
                                        : &std::get<Font>(program.resources[to_size(font)]));
    });
    std::set<std::pair<Location, std::set<char32_t>>> told;  // a macro repeats its lines
    for (const auto& [address, fonts] : fonts_at) {
        const Operation& operation = program.code[to_size(address)];
        std::set<char32_t> missing;
        for (const char32_t character : decode_utf8(characters_drawn(program, operation))) {
            const auto lacking = std::ranges::count_if(
                fonts, [&](const Font* font) { return !font->glyphs.contains(character); });
            if (character != '\n' && character != '\t' &&
                lacking >= (flow.is_exact() ? 1 : std::ssize(fonts)))
                missing.insert(character);
        }
        if (missing.empty() || !told.emplace(operation.location, missing).second) continue;
        const bool is_builtin = fonts.size() == 1 && fonts.front() == &builtin_font();
        program.warnings.push_back(
            {program.sources->place(operation.location),
             fmt::format("the {}font lacks {}; a stand-in is drawn, if it has one",
                         is_builtin ? "built-in " : "", named_characters(missing)),
             true});
    }
}

}  // namespace rasterlab
