#include "instructions/picture_comparison.hpp"

#include <fmt/format.h>

#include <array>

namespace rasterlab {
namespace {

bool is_met(ExpectedPixel expected, Pixel actual) {
    return expected ? *expected == actual : actual != 0;
}

char difference_symbol(ExpectedPixel expected, Pixel actual) {
    if (is_met(expected, actual)) return '.';
    if (actual == 0) return '-';
    return expected == 0U ? '+' : '*';
}

/// Of a large picture, the part around `focus`.
Rect shown_part(Rect bounds, Point focus) {
    const int width = std::min(bounds.width, 48);
    const int height = std::min(bounds.height, 48);
    return {std::clamp(focus.x - width / 2, 0, bounds.width - width),
            std::clamp(focus.y - height / 2, 0, bounds.height - height), width, height};
}

}  // namespace

char pixel_symbol(Pixel value) {
    if (value == 0) return '.';
    constexpr std::string_view symbols = "0123456789abcdefghijklmnopqrstuvwxyz";
    return value < symbols.size() ? symbols[value] : '#';
}

std::optional<std::string> compare_pictures(const Grid<ExpectedPixel>& expected,
                                            const Grid<Pixel>& actual, Point corner) {
    int wrong = 0;
    Point first;
    for (int y = 0; y < actual.height(); ++y) {
        for (int x = 0; x < actual.width(); ++x) {
            if (!is_met(expected[{x, y}], actual[{x, y}]) && wrong++ == 0) first = {x, y};
        }
    }
    if (wrong == 0) return std::nullopt;

    const Rect part = shown_part(actual.bounds(), first);
    const ExpectedPixel wanted = expected[first];
    std::string text =
        fmt::format("{} {}; the first is at {}, {}: expected {}, got {}", wrong,
                    wrong == 1 ? "pixel differs" : "pixels differ", corner.x + first.x,
                    corner.y + first.y, wanted ? std::to_string(*wanted) : "not 0", actual[first]);
    if (part != actual.bounds())
        text += fmt::format("\nshown from {}, {}:", corner.x + part.x, corner.y + part.y);
    const auto add_row = [&](std::string_view left, std::string_view middle,
                             std::string_view right) {
        text +=
            fmt::format("\n{0:{3}}  {1:{3}}  {2}", left, middle, right, std::max(part.width, 8));
    };
    add_row("expected", "actual", "difference (- missing, + extra, * other value)");
    for (int y = part.top(); y < part.bottom(); ++y) {
        std::array<std::string, 3> rows;
        for (int x = part.left(); x < part.right(); ++x) {
            const ExpectedPixel cell = expected[{x, y}];
            rows[0] += cell ? pixel_symbol(*cell) : '#';
            rows[1] += pixel_symbol(actual[{x, y}]);
            rows[2] += difference_symbol(cell, actual[{x, y}]);
        }
        add_row(rows[0], rows[1], rows[2]);
    }
    return text;
}

}  // namespace rasterlab
