// The names that a program defines, and the constant expressions over them.
#pragma once

#include "assembler/parsed_program.hpp"

namespace rasterlab {

struct Value {
    enum class Kind : std::uint8_t { number, register_number, resource };

    Kind kind = Kind::number;
    std::int32_t number = 0;
    /// Of a bare label: the next instruction's address, which a jump means even where data
    /// comes first. Otherwise -1.
    int code_address = -1;
    int data_words = 0;  ///< of a bare label of data: those up to the next label
    Point size{};        ///< of a bare label of `.words`: its columns and rows
    int chooser = -1;    ///< the register that chooses among frames, if any
};

/// All members throw StatementError.
class Symbols {
public:
    Symbols(const ParsedProgram& parsed, std::vector<Resource>& resources);

    /// `WIDTH` and the like.
    void predefine(const MachineConfig& machine);
    /// Whether `declare` would take the name.
    [[nodiscard]] bool is_free(const Token& name);
    /// Announces the name that `statement` defines. False if this very line has done so before.
    bool declare(const Statement& statement);
    /// Gives a declared name its value.
    void define(const Token& name, Value value);
    /// Uses of the name are not reported, unless `define` follows.
    void mark_failed(const Token& name);

    /// `keywords`, if not null, are the words that mean something in this position.
    Value evaluate(Tokens tokens, const OperandSpec* keywords = nullptr);
    std::int32_t number(Tokens tokens, std::int32_t low, std::int32_t high, std::string_view what);
    /// The register that `token` is, or is a name for. It needs no label to have its value yet, and
    /// does not throw.
    std::optional<int> register_named(const Token& token);
    [[nodiscard]] std::string describe(Value value) const;

    // For the evaluator.
    Value value_of(const Token& token, const OperandSpec* keywords, int depth);
    [[nodiscard]] Value frame_of(Value frames, Value number, Location at) const;

private:
    struct Symbol {
        enum class State : std::uint8_t { declared, evaluating, defined, failed };

        std::string_view name;
        const Statement* statement = nullptr;  ///< null for a predefined one
        State state = State::declared;
        Value value{};
    };

    Symbol*& spelt(int spelling);
    Symbol& add(Symbol symbol);
    void index_by_lower_case(Symbol& symbol);
    /// By its exact name, or else in any case if that is not ambiguous.
    Symbol* find(const std::string& name, int spelling);
    Value settle(Symbol& symbol, Location use, int depth);
    std::optional<Value> property(const std::string& name, Location use, int depth);
    [[noreturn]] void refuse_unknown(const Token& token, const OperandSpec* keywords) const;

    const ParsedProgram& parsed_;
    std::vector<Resource>& resources_;
    std::deque<Symbol> symbols_;
    std::vector<Symbol*> by_spelling_;
    std::unordered_map<std::string, Symbol*>
        by_lower_case_;  ///< made at first need; null where several share one
    std::unordered_map<int, int> string_resources_;
    bool is_trying_ = false;  ///< so a name that fails may be settled later
    /// In lower case. Unlike those that are predefined, a program may define these for itself.
    std::unordered_map<std::string, std::int32_t> offered_;
};

/// C's operators, on wrapping 32-bit values. `depth` counts the nesting so far.
Value evaluate_expression(Tokens tokens, Symbols& symbols, const OperandSpec* keywords, int depth);

}  // namespace rasterlab
