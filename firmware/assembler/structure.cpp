#include "assembler/structure.hpp"

namespace rasterlab {

Structure::Structure(const ParsedProgram& parsed, const InstructionSet& instructions,
                     Symbols& symbols, ErrorList& errors)
    : parsed_(parsed), symbols_(symbols), errors_(errors) {
    for (int number = 0; number < parsed.spellings.count(); ++number) {
        const auto word =
            std::ranges::find(structure_words, lowercase(parsed.spellings.name(number)));
        // A user's own instruction hides the word, as a macro does.
        if (word != structure_words.end() && instructions.find(*word) == nullptr)
            words_[number] = *word;
    }
}

std::string_view Structure::word_of(const Token& token) const {
    const auto found = words_.find(token.value);
    return token.is_name() && found != words_.end() ? found->second : "";
}

const std::vector<Piece>* Structure::pieces_of(const Statement& statement) const {
    const auto found = pieces_.find(&statement);
    return found == pieces_.end() ? nullptr : &found->second;
}

void Structure::read(const Statement& statement) {
    const Token& head = statement.head;
    const std::string_view word = word_of(head);
    if (word.empty()) return;
    if (!open_.empty() && open_.back().opening->test != statement.test) close_blocks();
    const Tokens tokens = parsed_.tokens_of(statement);
    FormulaCode code(pieces_[&statement], targets_);
    if (word == "let") {
        read_let(head, tokens, code);
    } else if (word == "else") {
        read_else(head, tokens, code);
    } else if (word == "if" || word == "while") {
        const Piece::Target end = code.new_target();
        const Piece::Target next = code.new_target();
        open_.push_back({&statement, word == "while", end, next});
        if (word == "while") code.place(next);
        jump_unless(head, tokens, word == "while" ? end : next, code);
    } else {
        read_end(head, word == "endwhile", code);
        if (!tokens.empty())
            throw StatementError{tokens.front().at, fmt::format("'{}' takes nothing", word)};
    }
}

void Structure::read_let(const Token& head, Tokens tokens, FormulaCode& code) {
    if (!tokens.empty() && tokens.back().kind == Token::Kind::invalid) throw StatementError{};
    const auto equals = std::ranges::find_if(tokens, [](const Token& t) { return t.is("="); });
    if (equals == tokens.end() || equals == tokens.begin())
        throw StatementError{head.at, "expected 'let rN = VALUE' or 'let [ADDRESS] = VALUE'"};
    if (equals + 1 == tokens.end()) throw StatementError{equals->at, "expected a value after this"};
    // As in `+=`.
    const BinaryOperator* op = equals - 1 != tokens.begin() ? binary_operator(equals[-1]) : nullptr;
    if (op != nullptr && (op->mnemonic.empty() || !op->opposite.empty())) op = nullptr;
    Formulas formulas(parsed_.spellings, symbols_);
    const Formula& place = formulas.read({tokens.begin(), op != nullptr ? equals - 1 : equals});
    if (place.kind != Formula::Kind::in_register && !place.is_data_word())
        throw StatementError{tokens.front().at,
                             "'let' changes a register, or a data word in brackets such as "
                             "[score]; a constant is defined with .equ"};
    const Formula* value = &formulas.read({equals + 1, tokens.end()});
    if (op != nullptr) {
        Formula* changed = formulas.combine(*op, place, *value);
        Formulas::note_tokens(changed, tokens);
        value = changed;
    }
    code.assign(place, *value);
}

void Structure::jump_unless(const Token& head, Tokens condition, Piece::Target target,
                            FormulaCode& code) {
    if (condition.empty()) throw StatementError{head.at, "expected a condition after this"};
    Formulas formulas(parsed_.spellings, symbols_);
    code.branch(formulas.read(condition), false, target);
}

Structure::Block& Structure::innermost(const Token& head, bool is_loop) {
    if (std::ranges::find(open_.rbegin(), open_.rend(), is_loop, &Block::is_loop) == open_.rend())
        throw StatementError{head.at, fmt::format("this '{}' has no '{}' before it", word_of(head),
                                                  is_loop ? "while" : "if")};
    for (; open_.back().is_loop != is_loop; open_.pop_back()) refuse_open(open_.back());
    return open_.back();
}

void Structure::read_else(const Token& head, Tokens tokens, FormulaCode& code) {
    Block& block = innermost(head, false);
    if (!block.next) throw StatementError{head.at, "this 'if' has had its last 'else' already"};
    code.jump(block.end);
    code.place(*block.next);
    block.next.reset();
    if (tokens.empty()) return;
    if (word_of(tokens.front()) != "if")
        throw StatementError{tokens.front().at, "expected 'else' alone, or 'else if CONDITION'"};
    const Piece::Target next = block.next.emplace(code.new_target());
    jump_unless(tokens.front(), tokens.subspan(1), next, code);
}

void Structure::read_end(const Token& head, bool of_loop, FormulaCode& code) {
    const Block& block = innermost(head, of_loop);
    if (block.next && of_loop) code.jump(*block.next);
    if (block.next && !of_loop) code.place(*block.next);
    code.place(block.end);
    open_.pop_back();
}

void Structure::refuse_open(const Block& block) {
    errors_.add(block.opening->head.at,
                fmt::format("this '{0}' has no 'end{0}'", block.is_loop ? "while" : "if"),
                block.opening->macro_call);
}

void Structure::close_blocks() {
    for (const Block& block : std::exchange(open_, {})) refuse_open(block);
}

}  // namespace rasterlab
