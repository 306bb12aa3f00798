#include "plots/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "plots/svg.hpp"
#include "reports/text_format.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

using Anchor = Svg::Anchor;

constexpr double plot_width = 600;
constexpr double plot_top = 66;
constexpr double legend_pitch = 22;
constexpr const char* grid_style = R"(stroke="#e2e2e2")";
// Okabe and Ito's colours, which the colour-blind can tell apart.
constexpr std::array curve_colors{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                  "#E69F00", "#56B4E9", "#000000"};

struct Tick {
    double place;  ///< 0 to 1
    std::string label;
};

double widest(const std::vector<std::string>& labels) {
    double width = 0;
    for (const std::string& label : labels) width = std::max(width, Svg::width_of(label));
    return width;
}

/// Round steps that cover `low` to `high`.
struct LinearScale {
    LinearScale(double least, double most) {
        const double range = most > least ? most - least : std::max(1.0, std::abs(most));
        const double decade = std::pow(10.0, std::floor(std::log10(range / 6)));
        for (const double factor : {10.0, 5.0, 2.0, 1.0})
            step = range / (factor * decade) <= 9 ? factor * decade : step;
        low = std::floor(least / step) * step;
        high = std::max(std::ceil(most / step) * step, low + step);
    }

    [[nodiscard]] double place(double value) const { return (value - low) / (high - low); }
    [[nodiscard]] std::vector<Tick> ticks() const {
        std::vector<Tick> result;
        for (int i = 0; i <= std::lround((high - low) / step); ++i)
            result.push_back({place(low + i * step), plain_number(low + i * step, 7)});
        return result;
    }

    double step = 1;
    double low;
    double high;
};

/// Each value in a band of its own, with as many labels as there is room for.
std::vector<Tick> band_ticks(const std::vector<std::string>& values, std::size_t most) {
    std::vector<Tick> ticks;
    for (std::size_t i = 0; i < values.size(); i += (values.size() + most - 1) / most) {
        ticks.push_back(
            {(static_cast<double>(i) + 0.5) / static_cast<double>(values.size()), values[i]});
    }
    return ticks;
}

/// Numbers lie on a scale; names, and numbers that keep doubling, in bands.
struct Abscissa {
    explicit Abscissa(const std::vector<std::string>& values) {
        std::vector<double> numbers;
        for (const std::string& value : values) {
            if (const auto number = parse_real(value)) numbers.push_back(*number);
        }
        const bool doubling =
            numbers.size() > 2 && std::ranges::adjacent_find(numbers, [](double a, double b) {
                                      return b < 2 * a;
                                  }) == numbers.end();
        if (numbers.size() < values.size() || doubling || numbers.size() == 1) {
            for (const Tick& tick : band_ticks(values, values.size())) places.push_back(tick.place);
            ticks = band_ticks(values, 24);
            return;
        }
        const LinearScale scale(std::ranges::min(numbers), std::ranges::max(numbers));
        for (const double number : numbers) places.push_back(scale.place(number));
        ticks = scale.ticks();
    }

    std::vector<double> places;
    std::vector<Tick> ticks;
};

/// The axes and their labels around the plotting area, with room for a legend on the right.
class Frame {
public:
    Frame(const Plot& plot, const std::string& y_label, std::vector<Tick> x_ticks,
          std::vector<Tick> y_ticks, const std::vector<std::string>& legend)
        : x_ticks_(std::move(x_ticks)),
          y_ticks_(std::move(y_ticks)),
          left_(48 + widest(labels(y_ticks_))),
          slanted_((widest(labels(x_ticks_)) + 8) * static_cast<double>(x_ticks_.size()) >
                   plot_width),
          below_(slanted_ ? 24 + widest(labels(x_ticks_)) * 0.6 : 24),
          svg(std::max(left_ + plot_width + 56 + widest(legend), Svg::width_of(plot.subtitle) + 32),
              std::max(plot_top + height + below_ + 36,
                       plot_top + legend_pitch * static_cast<double>(legend.size() + 1)),
              plot.figure, plot.subtitle) {
        for (const Tick& tick : y_ticks_)
            svg.text({left_ - 8, at(0, tick.place).y + 4}, tick.label, Anchor::end);
        for (const Tick& tick : x_ticks_)
            svg.turned_text({at(tick.place, 0).x, plot_top + height + 18}, slanted_ ? -35 : 0,
                            tick.label, slanted_ ? Anchor::end : Anchor::middle);
        svg.text({left_ + plot_width / 2, plot_top + height + below_ + 20}, plot.across.label,
                 Anchor::middle);
        svg.turned_text({24, plot_top + height / 2}, -90, y_label, Anchor::middle);
        for (std::size_t i = 0; i < legend.size(); ++i)
            svg.text({legend_mark(i).x + 14, legend_mark(i).y + 4}, legend[i], Anchor::start);
    }

    [[nodiscard]] Svg::Spot at(double x, double y) const {
        return {left_ + x * plot_width, plot_top + (1 - y) * height};
    }
    [[nodiscard]] Svg::Spot legend_mark(std::size_t entry) const {
        return {left_ + plot_width + 26, plot_top + 10 + legend_pitch * static_cast<double>(entry)};
    }

    void draw_grid() {
        for (const Tick& tick : y_ticks_)
            svg.line({at(0, tick.place), at(1, tick.place)}, grid_style);
        for (const Tick& tick : x_ticks_)
            svg.line({at(tick.place, 0), at(tick.place, 1)}, grid_style);
        svg.line({at(0, 1), at(0, 0), at(1, 0)}, R"(stroke="#222")");
    }

    static constexpr double height = 340;

private:
    static std::vector<std::string> labels(const std::vector<Tick>& ticks) {
        std::vector<std::string> result;
        std::ranges::transform(ticks, std::back_inserter(result), &Tick::label);
        return result;
    }

    std::vector<Tick> x_ticks_;
    std::vector<Tick> y_ticks_;
    double left_;
    bool slanted_;
    double below_;

public:
    Svg svg;
};

double largest_value(const Plot& plot) {
    double largest = 0;
    for (const Plot::Sample& sample : plot.samples)
        largest = std::max(largest, sample.value.value_or(0));
    return largest;
}

void draw_curve(Frame& frame, const Plot& plot, std::size_t row, const Abscissa& across,
                const LinearScale& scale) {
    constexpr std::size_t most_dots = 60;
    const char* color = curve_colors[row % curve_colors.size()];
    std::vector<std::pair<double, Plot::Sample>> samples;
    samples.reserve(across.places.size());
    for (std::size_t column = 0; column < across.places.size(); ++column)
        samples.emplace_back(across.places[column], plot.at(column, row));
    std::ranges::stable_sort(samples, {}, [](const auto& sample) { return sample.first; });
    std::optional<Svg::Spot> last;
    bool last_fits = false;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const auto& [place, sample] = samples[i];
        const std::optional<Svg::Spot> before = std::exchange(
            last, sample.value ? std::optional(frame.at(place, scale.place(*sample.value)))
                               : std::nullopt);
        const bool solid = std::exchange(last_fits, sample.fits) && sample.fits;
        if (!last) continue;
        if (before)
            frame.svg.line({*before, *last},
                           fmt::format(R"(stroke="{}" stroke-width="2" stroke-opacity="{}")", color,
                                       solid ? 1 : 0.3));
        if (i % (samples.size() / most_dots + 1) != 0) continue;
        if (sample.fits) {
            frame.svg.dot(*last, fmt::format(R"(fill="{}")", color));
        } else {
            frame.svg.cross(*last, color);
        }
    }
}

std::string cell_color(const Plot::Sample& sample, double largest) {
    if (!sample.value) return "#d9d9d9";
    if (!sample.fits) return "#f2a08c";
    const double depth = largest > 0 ? *sample.value / largest : 1;
    return fmt::format("#{:02x}{:02x}{:02x}", std::lround(std::lerp(224, 72, depth)),
                       std::lround(std::lerp(244, 184, depth)),
                       std::lround(std::lerp(236, 160, depth)));
}

}  // namespace

std::string curves_svg(const Plot& plot) {
    const Abscissa across(plot.across.values);
    const LinearScale scale(0, largest_value(plot));
    std::vector<std::string> legend{"fits", "breaks a limit"};
    const bool several = plot.series.values.size() > 1;
    if (several) {
        legend.insert(legend.end(), {"", plot.series.label});
        legend.insert(legend.end(), plot.series.values.begin(), plot.series.values.end());
    }
    Frame frame(plot, plot.figure, across.ticks, scale.ticks(), legend);
    frame.draw_grid();
    frame.svg.dot(frame.legend_mark(0), R"(fill="#555")");
    frame.svg.cross(frame.legend_mark(1), "#555");
    for (std::size_t row = 0; row < plot.series.values.size(); ++row) {
        draw_curve(frame, plot, row, across, scale);
        const Svg::Spot mark = frame.legend_mark(4 + row);
        if (several)
            frame.svg.line({{mark.x - 8, mark.y}, {mark.x + 8, mark.y}},
                           fmt::format(R"(stroke="{}" stroke-width="3")",
                                       curve_colors[row % curve_colors.size()]));
    }
    return frame.svg.finish();
}

std::string map_svg(const Plot& plot) {
    const double largest = largest_value(plot);
    const std::vector<Plot::Sample> keys{{largest, true}, {0, true}, {0, false}, {}};
    Frame frame(plot, plot.series.label, band_ticks(plot.across.values, 20),
                band_ticks(plot.series.values, 20),
                {"fits, with " + plain_number(largest, 3), "fits, with 0", "breaks a limit",
                 "no such machine"});
    for (std::size_t i = 0; i < keys.size(); ++i) {
        frame.svg.box({frame.legend_mark(i).x - 7, frame.legend_mark(i).y - 7}, {14, 14},
                      fmt::format(R"(fill="{}")", cell_color(keys[i], largest)));
    }
    const Svg::Spot size{plot_width / static_cast<double>(plot.across.values.size()),
                         Frame::height / static_cast<double>(plot.series.values.size())};
    const bool roomy = size.x >= 32 && size.y >= 16;
    for (std::size_t column = 0; column < plot.across.values.size(); ++column) {
        for (std::size_t row = 0; row < plot.series.values.size(); ++row) {
            const Plot::Sample& sample = plot.at(column, row);
            const Svg::Spot corner{frame.at(0, 0).x + static_cast<double>(column) * size.x,
                                   frame.at(0, 0).y - static_cast<double>(row + 1) * size.y};
            frame.svg.box(
                corner, size,
                fmt::format(R"(fill="{}" {})", cell_color(sample, largest),
                            roomy ? R"(stroke="white")" : R"(shape-rendering="crispEdges")"));
            if (!roomy || !sample.value) continue;
            frame.svg.text({corner.x + size.x / 2, corner.y + size.y / 2 + 4},
                           sample.fits ? plain_number(*sample.value, 3) : "×", Anchor::middle,
                           R"(font-size="11")");
        }
    }
    return frame.svg.finish();
}

}  // namespace rasterlab
