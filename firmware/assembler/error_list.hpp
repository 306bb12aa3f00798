#pragma once

#include "program/sources.hpp"

namespace rasterlab {

/// Abandons one statement. An empty message means that the cause has been reported already.
struct StatementError {
    Location at{};
    std::string message{};
};

/// Collects a program's errors, so that one pass reports them all.
class ErrorList {
public:
    static constexpr std::size_t most_errors = 100;

    explicit ErrorList(const Sources& sources) : sources_(&sources) {}

    /// An error in a macro is listed once, however often that is used. Throws when the list is
    /// full.
    void add(Location at, const std::string& message, Location macro_call = {});

    /// Runs `work` for the statement at `at`, and lists what it throws.
    template <typename Work>
    void attempt(Location at, Location macro_call, const Work& work) {
        try {
            work();
        } catch (const StatementError& error) {
            if (!error.message.empty()) add(error.at, error.message, macro_call);
        } catch (const InputError& error) {
            if (given_up_) throw;
            add_from_file(at, error);
        }
    }

    /// Throws InputError with the errors so far and this one: for a limit that leaves no way on.
    [[noreturn]] void give_up(Location at, const std::string& message);
    [[nodiscard]] bool empty() const { return entries_.empty(); }
    /// Throws InputError, in the order of the source, unless the list is empty.
    void throw_if_any() const;

private:
    struct Entry {
        Location at;
        std::string cause;
        Diagnostic diagnostic;
    };

    void add_from_file(Location at, const InputError& error);
    void append(Entry entry);
    [[nodiscard]] std::vector<Diagnostic> in_order() const;

    const Sources* sources_;
    std::vector<Entry> entries_;
    bool given_up_ = false;
};

}  // namespace rasterlab
