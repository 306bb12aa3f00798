#include "assembler/early_values.hpp"

namespace rasterlab {

void EarlyValues::catch_up(int test) {
    if (!symbols_ || test != test_) {
        symbols_.emplace(parsed_, strings_);
        if (machine_ != nullptr) symbols_->predefine(*machine_);
        test_ = test;
        declared_ = 0;
    }
    for (; declared_ < parsed_.statements.size(); ++declared_) {
        const Statement& statement = parsed_.statements[declared_];
        if (statement.defines_name() &&
            (statement.test == main_program || statement.test == test) &&
            symbols_->is_free(statement.head))
            symbols_->declare(statement);
    }
}

std::optional<std::int32_t> EarlyValues::number(Tokens tokens, int test, std::int32_t low,
                                                std::int32_t high, std::string_view what) {
    catch_up(test);
    try {
        return symbols_->number(tokens, low, high, what);
    } catch (StatementError& error) {
        if (machine_ == nullptr) return std::nullopt;
        if (error.message.starts_with("unknown name") && !error.message.ends_with('?'))
            error.message += "; .if and .rept see only the .equ lines above them";
        throw;
    }
}

}  // namespace rasterlab
