#include "plots/svg.hpp"

#include <fmt/format.h>

#include <array>

#include "reports/text_format.hpp"

namespace rasterlab {

double Svg::width_of(std::string_view text) {
    return text_width(text) * font_size * 0.62;
}

Svg::Svg(double width, double height, std::string_view title, std::string_view subtitle)
    : text_(fmt::format(
          R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="{2}" fill="#222">)svg"
          "\n<title>{3}</title>\n",
          width, height, font_size, xml_escaped(title))) {
    box({0, 0}, {width, height}, R"(fill="white")");
    text({16, 26}, title, Anchor::start, R"(font-size="16" font-weight="bold")");
    text({16, 46}, subtitle, Anchor::start, R"(fill="#666")");
}

void Svg::text(Spot at, std::string_view text, Anchor anchor, std::string_view style) {
    constexpr std::array anchors{"start", "middle", "end"};
    text_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", at.x,
                         at.y, anchors[static_cast<std::size_t>(anchor)], style, xml_escaped(text));
}

void Svg::turned_text(Spot at, double degrees, std::string_view text, Anchor anchor) {
    this->text(at, text, anchor,
               fmt::format("transform=\"rotate({} {:.1f} {:.1f})\"", degrees, at.x, at.y));
}

void Svg::line(const std::vector<Spot>& spots, std::string_view style) {
    text_ += "<polyline points=\"";
    for (const Spot spot : spots) text_ += fmt::format("{:.1f},{:.1f} ", spot.x, spot.y);
    text_ += fmt::format("\" fill=\"none\" {}/>\n", style);
}

void Svg::box(Spot corner, Spot size, std::string_view style) {
    text_ +=
        fmt::format("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" {}/>\n",
                    corner.x, corner.y, size.x, size.y, style);
}

void Svg::dot(Spot at, std::string_view color, double growth) {
    text_ += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\" fill=\"{}\"/>\n", at.x,
                         at.y, 3.5 + growth, color);
}

void Svg::cross(Spot at, std::string_view color, double growth) {
    const double arm = 4 + growth;
    const std::string style = fmt::format(R"(stroke="{}" stroke-width="2")", color);
    line({{at.x - arm, at.y - arm}, {at.x + arm, at.y + arm}}, style);
    line({{at.x - arm, at.y + arm}, {at.x + arm, at.y - arm}}, style);
}

}  // namespace rasterlab
