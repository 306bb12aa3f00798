// Errors in what users supply, with the place that they point at.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace rasterlab {

/// A place in a file. Without a line it names the file or option; without a file, nothing.
struct Place {
    std::string file{};
    int line = 0;        ///< from 1
    int column = 0;      ///< in characters, from 1
    std::string text{};  ///< the whole line
};

struct Diagnostic {
    Place place;
    std::string message;
    bool warning = false;
};

/// `FILE:LINE:COLUMN: error: MESSAGE`, then the line and a caret. No newline at the end.
std::string to_string(const Diagnostic& diagnostic);

/// Bad input: one or more diagnostics. `what()` is all of them, ready to print.
class InputError : public std::runtime_error {
public:
    explicit InputError(std::vector<Diagnostic> diagnostics);
    explicit InputError(std::string message) : InputError(Place{}, std::move(message)) {}
    InputError(Place place, std::string message)
        : InputError(std::vector<Diagnostic>{{std::move(place), std::move(message)}}) {}

    [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
    /// The first diagnostic's message, without its place.
    [[nodiscard]] const std::string& cause() const { return diagnostics_.front().message; }

    /// The same error; what had no line now points at `place`.
    [[nodiscard]] InputError at(const Place& place) const;

private:
    std::vector<Diagnostic> diagnostics_;
};

}  // namespace rasterlab
