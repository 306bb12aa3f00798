// A program's text with includes read and macros expanded. It is first read without a machine, so
// that its own `.machine` settings are known before it is assembled. A sweep parses only once,
// unless an `.if` or a `.rept` asks about the machine.
#pragma once

#include "assembler/error_list.hpp"
#include "assembler/files.hpp"
#include "assembler/token.hpp"
#include "program/program.hpp"

namespace rasterlab {

inline constexpr int max_include_depth = 32;
inline constexpr int max_macro_depth = 64;
inline constexpr int max_block_depth = 256;  ///< of `.if` and `.rept`, also through macros
inline constexpr int max_repetitions = 65536;
inline constexpr int max_expression_depth = 256;
/// The limits on bytes and tokens count a line again each time that a macro or an include repeats
/// it.
inline constexpr std::int64_t max_expanded_bytes = std::int64_t{64} << 20;
inline constexpr std::size_t max_expanded_tokens = std::size_t{1} << 24U;

/// Stands for the code outside all `.test` blocks.
inline constexpr int main_program = -1;

struct Statement {
    enum class Kind : std::uint8_t {
        label,
        instruction,
        equ,
        word,
        space,
        words,
        font,
        image,
        palette,
        ramp,
        mesh,
        crop,
        frames,
        block,
        picture,  ///< its block is an image of the characters as they are written
    };

    Kind kind = Kind::instruction;
    Token head{};  ///< the mnemonic or directive, or the name that is defined
    int first_token = 0;
    int tokens = 0;
    Location macro_call{};
    int test = main_program;
    int block = 0;  ///< index into `ParsedProgram::blocks`

    [[nodiscard]] bool defines_name() const {
        return kind != Kind::instruction && kind != Kind::word && kind != Kind::space &&
               kind != Kind::words;
    }
};

struct TestBlock {
    std::string name;
    Location at;
    Place place;
    std::vector<Setting> settings{};
    InputScript input{};
};

struct ParsedProgram {
    std::shared_ptr<Sources> sources = std::make_shared<Sources>();
    ErrorList errors{*sources};  ///< `assemble` reports them with its own
    Spellings spellings;
    std::vector<Token> tokens;
    std::deque<Statement> statements;
    std::vector<Resource> blocks;  ///< of `.bitmap`, `.picture` and `.packed`
    std::vector<Setting> settings;
    std::vector<TestBlock> tests;
    std::vector<std::string> macro_names;
    bool needs_machine = false;  ///< some blocks were passed over for want of it

    [[nodiscard]] Tokens tokens_of(const Statement& statement) const {
        return std::span(tokens).subspan(to_size(statement.first_token), to_size(statement.tokens));
    }
};

/// `text` is UTF-8 with `\n` between lines. Throws InputError only past a limit.
std::unique_ptr<const ParsedProgram> parse_program(std::string text, std::string file_name,
                                                   Files& files,
                                                   const MachineConfig* machine = nullptr);

}  // namespace rasterlab
