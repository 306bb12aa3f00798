// Published figures, each beside what the model gives. The tests check them, and
// docs/validation.md is written from them.
#pragma once

#include <string>
#include <vector>

namespace rasterlab {

struct Tolerance {
    double relative = 0;
    double last_digits = 0;  ///< for a figure that its source has rounded
};

namespace tolerance {
inline constexpr Tolerance exact{};
inline constexpr Tolerance as_printed{.last_digits = 0.5};
inline constexpr Tolerance rate{0.001};
inline constexpr Tolerance bus_share{0.02};
inline constexpr Tolerance drawing_speed{0.1};
}  // namespace tolerance

enum class Basis : std::uint8_t { predicted, calibrated };

struct Figure {
    std::string what;
    std::string published;  ///< as printed
    double simulated = 0;
    Tolerance allowed = tolerance::rate;
    Basis basis = Basis::predicted;
    std::string miss{};  ///< why the model does not meet it, if it does not

    [[nodiscard]] double published_value() const;
    [[nodiscard]] bool is_met() const;
};

struct FigureTable {
    std::string title;
    std::string source;
    std::vector<Figure> figures;
};

std::vector<FigureTable> published_figures();

}  // namespace rasterlab
