#include "assembler/macro.hpp"

#include <fmt/format.h>

#include "assembler/lexer.hpp"

namespace rasterlab {
namespace {

/// As a contour or a data word is.
bool is_in_brackets(Tokens tokens) {
    int depth = 0;
    return std::ranges::all_of(tokens.first(tokens.size() - 1), [&](const Token& token) {
        depth += (token.is("[") ? 1 : 0) - (token.is("]") ? 1 : 0);
        return depth > 0;
    });
}

}  // namespace

int Substitutions::renamed(int name, Spellings& spellings) const {
    if (const auto local = renamed_.find(name); local != renamed_.end()) return local->second;
    const std::string& text = spellings.text(name);
    const std::size_t dot = text.rfind('.');
    const int owner = dot == std::string::npos ? -1 : spellings.find(text.substr(0, dot));
    if (owner < 0) return name;
    const auto bound = bound_.find(owner);
    const bool names_argument = bound != bound_.end() && bound->second.front().is_name();
    return spellings.intern(
        spellings.text(names_argument ? bound->second.front().value : renamed(owner, spellings)) +
        text.substr(dot));
}

std::vector<Token> Substitutions::applied_to(std::vector<Token> line, std::size_t most_tokens,
                                             Spellings& spellings) const {
    if (bound_.empty() && renamed_.empty()) return line;
    std::vector<Token> result;
    bool after_head = false;
    for (std::size_t i = 0; i < line.size() && result.size() <= most_tokens; ++i) {
        Token token = line[i];
        // A local label may share its name with an instruction, as `loop:` often does.
        const bool is_label = !after_head && i + 1 < line.size() && line[i + 1].is(":");
        const bool is_head = !after_head && !is_label && !token.is(":");
        after_head |= is_head;
        if (const auto bound = bound_.find(token.value);
            token.is_name() && bound != bound_.end() &&
            (!is_head || bound->second.front().is_name())) {
            result.insert(result.end(), bound->second.begin(), bound->second.end());
            continue;
        }
        if (token.is_name() && !is_head) token.value = renamed(token.value, spellings);
        result.push_back(token);
    }
    return result;
}

Macro::Macro(ParsedProgram& program, const Token& name, Tokens header, LineRange body)
    : name_(name), body_(body) {
    for (const Token& token : header) {
        if (token.is(",")) continue;
        if (!token.is_name() || register_number(program.spellings.text(token.value))) {
            throw StatementError{token.at,
                                 "expected a parameter's name, which is not a register's"};
        }
        parameters_.push_back(token.value);
    }
    for (int line = body.first; line < body.end; ++line) {
        LineOutline outline(program.sources->line(body.file, line));
        if (outline.head == ".equ" || outline.head == ".bitmap" || outline.head == ".picture" ||
            outline.head == ".crop" || outline.head == ".frames")
            outline.labels.push_back(outline.first_operand);
        for (const std::string& local : outline.labels)
            locals_.push_back(program.spellings.intern(local));
    }
}

Substitutions Macro::bind(const Token& call, Tokens arguments, int use, Spellings& spellings,
                          Substitutions outer) const {
    const std::vector<Tokens> operands = split_operands(arguments);
    if (operands.size() != parameters_.size()) {
        throw StatementError{call.at,
                             fmt::format("the macro '{}' takes {} operand{}, but has {} here",
                                         spellings.name(name_.value), parameters_.size(),
                                         parameters_.size() == 1 ? "" : "s", operands.size())};
    }
    Substitutions substitutions = std::move(outer);
    for (const int local : locals_) {
        substitutions.rename(local, spellings.intern(fmt::format("{}{}{}", spellings.text(local),
                                                                 Spellings::local_mark, use)));
    }
    for (std::size_t i = 0; i < operands.size(); ++i) {
        std::vector<Token> tokens(operands[i].begin(), operands[i].end());
        // An expression stays one value, whatever operators it lands between.
        if (tokens.size() > 1 && !is_in_brackets(tokens)) {
            tokens.insert(tokens.begin(), {Token::Kind::sign, sign_code("("), tokens.front().at});
            tokens.push_back({Token::Kind::sign, sign_code(")"), tokens.back().at});
        }
        substitutions.bind(parameters_[i], std::move(tokens));
    }
    return substitutions;
}

}  // namespace rasterlab
