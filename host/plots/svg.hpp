// The parts that plots are made of. Lengths are in the SVG's own pixels, and y runs down.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rasterlab {

class Svg {
public:
    struct Spot {
        double x;
        double y;
    };
    enum class Anchor : std::uint8_t { start, middle, end };

    static constexpr double font_size = 13;
    /// Roughly, at `font_size`.
    static double width_of(std::string_view text);

    Svg(double width, double height, std::string_view title, std::string_view subtitle);

    // `style` is attributes, written as they are; text is escaped.
    void text(Spot at, std::string_view text, Anchor anchor, std::string_view style = "");
    void turned_text(Spot at, double degrees, std::string_view text, Anchor anchor);
    void line(const std::vector<Spot>& spots, std::string_view style);
    void box(Spot corner, Spot size, std::string_view style);
    // A mark that has `growth` shows around one that has less.
    void dot(Spot at, std::string_view color, double growth = 0);
    void cross(Spot at, std::string_view color, double growth = 0);

    [[nodiscard]] std::string finish() const { return text_ + "</svg>\n"; }

private:
    std::string text_;
};

}  // namespace rasterlab
