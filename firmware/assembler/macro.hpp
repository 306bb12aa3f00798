#pragma once

#include "assembler/blocks.hpp"

namespace rasterlab {

/// What the names in a macro's body stand for during one use of it.
class Substitutions {
public:
    void bind(int name, std::vector<Token> tokens) { bound_[name] = std::move(tokens); }
    void rename(int name, int local_name) { renamed_[name] = local_name; }

    /// `line` with its names replaced. Stops early if it grows past `most_tokens`.
    [[nodiscard]] std::vector<Token> applied_to(std::vector<Token> line, std::size_t most_tokens,
                                                Spellings& spellings) const;

private:
    /// `NAME.width` follows NAME.
    [[nodiscard]] int renamed(int name, Spellings& spellings) const;
    std::unordered_map<int, std::vector<Token>> bound_;
    std::unordered_map<int, int> renamed_;
};

class Macro {
public:
    /// `header` is what follows `.macro NAME`. Throws StatementError.
    Macro(ParsedProgram& program, const Token& name, Tokens header, LineRange body);

    [[nodiscard]] LineRange body() const { return body_; }
    [[nodiscard]] Location defined_at() const { return name_.at; }

    /// For the use whose mnemonic is `call`; `use` is unique to it. Throws StatementError.
    /// The body also sees the names of `outer`.
    Substitutions bind(const Token& call, Tokens arguments, int use, Spellings& spellings,
                       Substitutions outer = {}) const;

private:
    Token name_;
    LineRange body_;
    std::vector<int> parameters_;
    std::vector<int> locals_;  ///< names that the body defines: each use has its own
};

}  // namespace rasterlab
