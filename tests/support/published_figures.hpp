// Published figures, each beside what the model gives. The tests check them, and
// docs/validation.md is written from them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace rasterlab {

/// For a figure whose conditions are not known: the side of it on which the model must stay.
enum class Bound : std::uint8_t { none, at_least, at_most };

struct Tolerance {
    double relative = 0;
    double last_digits = 0;  ///< for a figure that its source has rounded
    Bound bound = Bound::none;
};

namespace tolerance {
inline constexpr Tolerance exact{};
inline constexpr Tolerance as_printed{.last_digits = 0.5};
inline constexpr Tolerance rate{0.001};
inline constexpr Tolerance bus_share{0.02};
inline constexpr Tolerance drawing_speed{0.1};
inline constexpr Tolerance at_least{.bound = Bound::at_least};
inline constexpr Tolerance at_most{.bound = Bound::at_most};
}  // namespace tolerance

enum class Basis : std::uint8_t {
    predicted,
    calibrated,  ///< a key was chosen to meet it
    definition,  ///< it is a key's own value, or follows from some by arithmetic
    repeated,    ///< another row has this figure, and that one counts
    not_modelled,
};

/// Where a table's figures come from, the strongest first.
enum class Evidence : std::uint8_t { hardware, tool, maker, book };

struct Miss {
    std::string reason;
    double largest_error = 0;  ///< relative; the test fails beyond it
};

struct Figure {
    std::string what;
    std::string published;  ///< as printed
    double simulated = 0;
    Tolerance allowed = tolerance::rate;
    Basis basis = Basis::predicted;
    /// If the model does not meet it. For one that is not modelled, the reason for that.
    std::optional<Miss> miss{};

    [[nodiscard]] double published_value() const;
    /// Relative, with its sign.
    [[nodiscard]] double error() const { return simulated / published_value() - 1; }
    [[nodiscard]] bool is_met() const;
};

struct FigureTable {
    std::string title;
    std::string source;
    std::vector<Figure> figures;
    Evidence evidence = Evidence::book;
    /// If not empty, a large table is shown with this many figures in each line.
    std::vector<std::string> columns{};
};

std::vector<FigureTable> published_figures();

}  // namespace rasterlab
