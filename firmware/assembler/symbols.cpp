#include "assembler/symbols.hpp"
#include "color/color_wiring.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rasterlab {

Symbols::Symbols(const ParsedProgram& parsed, std::vector<Resource>& resources)
    : parsed_(parsed), resources_(resources) {}

/// The program may still be growing.
Symbols::Symbol*& Symbols::spelt(int spelling) {
    if (spelling >= int_size(by_spelling_)) by_spelling_.resize(to_size(parsed_.spellings.count()));
    return by_spelling_[to_size(spelling)];
}

Symbols::Symbol& Symbols::add(Symbol symbol) {
    Symbol& added = symbols_.emplace_back(symbol);
    if (!by_lower_case_.empty()) index_by_lower_case(added);
    return added;
}

void Symbols::index_by_lower_case(Symbol& symbol) {
    const auto [entry, is_new] = by_lower_case_.try_emplace(lowercase(symbol.name), &symbol);
    if (!is_new) entry->second = nullptr;
}

void Symbols::predefine(const MachineConfig& machine) {
    for (const auto& [name, number] : {std::pair{"WIDTH", machine.picture_width()},
                                       {"HEIGHT", machine.picture_height()},
                                       {"PLANES", machine.framebuffer.planes}}) {
        Symbol& symbol = add({name, nullptr, Symbol::State::defined, {.number = number}});
        if (const int spelling = parsed_.spellings.find(name); spelling >= 0)
            spelt(spelling) = &symbol;
    }
    offered_["cell_width"] = machine.has_cells() ? machine.framebuffer.cell_width : 0;
    offered_["direct_color"] = ColorWiring(machine).divided() ? 1 : 0;
    offered_["cell_height"] = machine.has_cells() ? machine.framebuffer.cell_height : 0;
}

bool Symbols::is_free(const Token& name) {
    return spelt(name.value) == nullptr && !register_number(parsed_.spellings.name(name.value));
}

bool Symbols::declare(const Statement& statement) {
    const Token& token = statement.head;
    const std::string name = parsed_.spellings.name(token.value);
    if (register_number(name))
        throw StatementError{token.at,
                             fmt::format("'{}' is a register, and cannot be defined", name)};
    Symbol*& symbol = spelt(token.value);
    if (symbol == nullptr) {
        symbol = &add({parsed_.spellings.text(token.value), &statement});
        return true;
    }
    const Statement* first = symbol->statement;
    if (first == nullptr)
        throw StatementError{token.at, fmt::format("'{}' is predefined by the machine", name)};
    // A file of definitions may be included twice.
    if (first->head.at == token.at && statement.kind != Statement::Kind::label) return false;
    throw StatementError{token.at, fmt::format("'{}' is already defined, at {}", name,
                                               parsed_.sources->reference(first->head.at))};
}

void Symbols::define(const Token& name, Value value) {
    Symbol& symbol = *by_spelling_[to_size(name.value)];
    symbol.state = Symbol::State::defined;
    symbol.value = value;
}

void Symbols::mark_failed(const Token& name) {
    by_spelling_[to_size(name.value)]->state = Symbol::State::failed;
}

Symbols::Symbol* Symbols::find(const std::string& name, int spelling) {
    if (spelling >= 0 && spelt(spelling) != nullptr) return spelt(spelling);
    if (by_lower_case_.empty()) {
        for (Symbol& symbol : symbols_) index_by_lower_case(symbol);
    }
    // A predefined name may have been spelt only since.
    const auto first = std::ranges::find_if(symbols_, [&](const Symbol& symbol) {
        return symbol.statement != nullptr || symbol.name == name;
    });
    if (first != symbols_.end() && first->statement == nullptr) return &*first;
    const auto alike = by_lower_case_.find(lowercase(name));
    return alike == by_lower_case_.end() ? nullptr : alike->second;
}

Value Symbols::settle(Symbol& symbol, Location use, int depth) {
    using State = Symbol::State;
    if (symbol.state == State::defined) return symbol.value;
    if (symbol.state == State::failed) throw StatementError{};
    const Statement& statement = *symbol.statement;
    const std::string name = parsed_.spellings.name(statement.head.value);
    if (symbol.state == State::evaluating)
        throw StatementError{use, fmt::format("'{}' is defined in terms of itself", name)};
    if (statement.kind != Statement::Kind::equ)
        throw StatementError{use, fmt::format("'{}' has no value yet where this needs one", name)};
    symbol.state = State::evaluating;
    try {
        if (statement.tokens == 0)
            throw StatementError{statement.head.at, "expected .equ NAME, VALUE"};
        symbol.value = evaluate_expression(parsed_.tokens_of(statement), *this, nullptr, depth + 1);
    } catch (const StatementError&) {
        symbol.state = is_trying_ ? State::declared : State::failed;
        throw;
    }
    symbol.state = State::defined;
    return symbol.value;
}

/// `NAME.width` and `NAME.height` of a picture, of frames or of `.words`; `NAME.count` of frames.
std::optional<Value> Symbols::property(const std::string& name, Location use, int depth) {
    const std::size_t dot = name.rfind('.');
    const std::string which = dot == std::string::npos ? "" : lowercase(name.substr(dot));
    Symbol* owner = which == ".width" || which == ".height" || which == ".count"
                        ? find(name.substr(0, dot), parsed_.spellings.find(name.substr(0, dot)))
                        : nullptr;
    if (owner == nullptr) return std::nullopt;
    const Value value = settle(*owner, use, depth);
    Point size = value.size;
    if (value.kind == Value::Kind::resource) {
        const Resource* resource = &resources_[to_size(value.number)];
        if (const auto* frames = std::get_if<Frames>(resource)) {
            if (which == ".count") return Value{.number = int_size(frames->pictures)};
            resource = &resources_[to_size(frames->pictures.front())];
        }
        if (is_picture(*resource)) size = size_of(*resource);
    }
    if (size == Point{} || which == ".count") return std::nullopt;
    return Value{.number = which == ".width" ? size.x : size.y};
}

Value Symbols::frame_of(Value frames, Value number, Location at) const {
    const auto* all =
        frames.kind == Value::Kind::resource && frames.number >= 0 && frames.chooser < 0
            ? std::get_if<Frames>(&resources_[to_size(frames.number)])
            : nullptr;
    if (all == nullptr)
        throw StatementError{
            at, fmt::format("only .frames can be chosen from with [ ], not {}", describe(frames))};
    if (number.kind == Value::Kind::register_number) {
        frames.chooser = number.number;
        return frames;
    }
    if (number.kind != Value::Kind::number || number.number < 0 ||
        number.number >= int_size(all->pictures))
        throw StatementError{at, fmt::format("expected a register, or a frame from 0 to {}",
                                             all->pictures.size() - 1)};
    return {Value::Kind::resource, all->pictures[to_size(number.number)]};
}

Value Symbols::value_of(const Token& token, const OperandSpec* keywords, int depth) {
    const std::string& text = parsed_.spellings.text(token.value);
    if (token.kind == Token::Kind::string) {
        const auto [entry, is_new] =
            string_resources_.try_emplace(token.value, int_size(resources_));
        if (is_new) resources_.emplace_back(text);
        return {Value::Kind::resource, entry->second};
    }
    if (const auto number = register_number(text)) return {Value::Kind::register_number, *number};
    Symbol* symbol = find(text, token.value);
    if (keywords != nullptr && !keywords->words.empty()) {
        // `rop copy` is the operation even beside a label `copy`, but a bitmap may be called
        // `solid`.
        const bool hidden = keywords->is_resource() && symbol != nullptr &&
                            symbol->value.kind == Value::Kind::resource;
        const auto word =
            std::ranges::find(keywords->words, lowercase(parsed_.spellings.name(token.value)),
                              &OperandSpec::Word::name);
        if (word != keywords->words.end() && !hidden)
            return {keywords->is_resource() ? Value::Kind::resource : Value::Kind::number,
                    word->value};
    }
    if (symbol != nullptr) return settle(*symbol, token.at, depth);
    if (const auto size = property(text, token.at, depth)) return *size;
    if (const auto offered = offered_.find(lowercase(text)); offered != offered_.end())
        return {.number = offered->second};
    refuse_unknown(token, keywords);
}

void Symbols::refuse_unknown(const Token& token, const OperandSpec* keywords) const {
    constexpr std::size_t most_candidates = 10'000;  // keeps a huge program's errors quick
    const std::string name = parsed_.spellings.name(token.value);
    if (name.size() > 1 && lowercase(name).front() == 'r' && parse_integer(name.substr(1))) {
        throw StatementError{token.at, fmt::format("there is no register '{}': they are r0 to r{}",
                                                   name, register_count - 1)};
    }
    std::vector<std::string> candidates;
    if (keywords != nullptr)
        std::ranges::transform(keywords->words, std::back_inserter(candidates),
                               &OperandSpec::Word::name);
    const std::string choices =
        candidates.empty() ? ""
                           : fmt::format("; the words here are {}", fmt::join(candidates, ", "));
    for (auto symbol = symbols_.begin();
         symbol != symbols_.end() && candidates.size() < most_candidates; ++symbol) {
        if (symbol->name.find(Spellings::local_mark) == std::string::npos)
            candidates.emplace_back(symbol->name);
    }
    std::string hint = suggestion(name, candidates);
    if (name.starts_with('.') && hint.empty())
        hint = "; a local label is seen only up to the next label without a dot";
    if (hint.empty())
        hint = keywords != nullptr && keywords->kind == OperandSpec::Kind::text
                   ? "; a string takes double quotes"
                   : choices;
    throw StatementError{token.at, fmt::format("unknown name '{}'{}", name, hint)};
}

Value Symbols::evaluate(Tokens tokens, const OperandSpec* keywords) {
    return evaluate_expression(tokens, *this, keywords, 0);
}

std::optional<int> Symbols::register_named(const Token& token) {
    if (!token.is_name()) return std::nullopt;
    const std::string& text = parsed_.spellings.text(token.value);
    Symbol* symbol = find(text, token.value);
    if (symbol == nullptr) return register_number(text);
    Value value;
    is_trying_ = true;
    try {
        value = settle(*symbol, token.at, 0);
    } catch (const StatementError&) {
        value = {};  // the error comes again when its value is needed
    }
    is_trying_ = false;
    return value.kind == Value::Kind::register_number ? std::optional(value.number) : std::nullopt;
}

std::int32_t Symbols::number(Tokens tokens, std::int32_t low, std::int32_t high,
                             std::string_view what) {
    const Value value = evaluate(tokens);
    if (value.kind != Value::Kind::number)
        throw StatementError{tokens.front().at,
                             fmt::format("{} is a constant, not {}", what, describe(value))};
    if (value.number < low || value.number > high) {
        throw StatementError{tokens.front().at, fmt::format("{} is {}, outside {} to {}", what,
                                                            value.number, low, high)};
    }
    return value.number;
}

std::string Symbols::describe(Value value) const {
    if (value.kind != Value::Kind::resource)
        return value.kind == Value::Kind::number ? "a number" : "a register";
    if (value.number < 0) return "a keyword";
    const std::string_view kind = resource_kind_names[resources_[to_size(value.number)].index()];
    if (kind == "frames")
        return value.chooser >= 0 ? "one of these frames"
                                  : "all of its frames; choose one, as in NAME[r0]";
    return fmt::format("{} {}", kind == "image" ? "an" : "a", kind);
}

}  // namespace rasterlab
