#include "assembler/local_labels.hpp"

#include <fmt/format.h>

#include <set>

namespace rasterlab {
namespace {

bool is_local_label(const ParsedProgram& program, const Statement& statement) {
    return statement.kind == Statement::Kind::label &&
           program.spellings.text(statement.head.value).starts_with('.');
}

/// The labels of a macro's body are its own, so they begin no scope.
bool begins_scope(const ParsedProgram& program, const Statement& statement) {
    if (statement.kind != Statement::Kind::label) return false;
    const std::string& text = program.spellings.text(statement.head.value);
    return !text.starts_with('.') && text.find(Spellings::local_mark) == std::string::npos;
}

/// Calls `visit(statement, scope)`. A test begins a scope, and interrupts none.
template <typename Visit>
void for_each_in_scope(ParsedProgram& program, const Visit& visit) {
    std::vector<int> scopes(program.tests.size() + 1);
    int count = 0;
    for (int& scope : scopes) scope = count++;
    for (Statement& statement : program.statements) {
        int& scope = scopes[to_size(statement.test - main_program)];
        if (begins_scope(program, statement)) scope = count++;
        visit(statement, scope);
    }
}

}  // namespace

void separate_local_labels(ParsedProgram& program) {
    std::map<std::pair<int, int>, int> counts;  // by name and test
    std::set<std::pair<int, int>> defined;      // name and scope
    for_each_in_scope(program, [&](const Statement& statement, int scope) {
        if (!is_local_label(program, statement)) return;
        ++counts[{statement.head.value, statement.test}];
        defined.emplace(statement.head.value, scope);
    });
    std::set<int> repeated;
    for (const auto& [key, count] : counts) {
        const auto [name, test] = key;
        if (count > 1 || (test != main_program && counts.contains({name, main_program})))
            repeated.insert(name);
    }
    if (repeated.empty()) return;
    for_each_in_scope(program, [&](Statement& statement, int scope) {
        const auto rename = [&](Token& token) {
            if (token.is_name() && repeated.contains(token.value) &&
                defined.contains({token.value, scope}))
                token.value = program.spellings.intern(fmt::format(
                    "{}{}s{}", program.spellings.text(token.value), Spellings::local_mark, scope));
        };
        if (statement.kind == Statement::Kind::label) rename(statement.head);
        std::ranges::for_each(
            std::span(program.tokens)
                .subspan(to_size(statement.first_token), to_size(statement.tokens)),
            rename);
    });
}

}  // namespace rasterlab
