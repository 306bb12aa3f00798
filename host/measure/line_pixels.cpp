#include "measure/line_pixels.hpp"

#include "measure/nearest_mode.hpp"

namespace rasterlab {
namespace {

/// The counts that are multiples of `unit`, and make each distance a whole number of pixels.
class PixelCounts {
public:
    PixelCounts(const FieldLines& field, const VideoHints& hints, int unit) {
        const auto clocks = std::llround(field.line);
        for (int count = unit; count <= max_axis_total && count <= clocks; count += unit) {
            const double pixel = field.line / count;
            const auto is_whole = [&](TraceStep distance) {
                return std::abs(std::remainder(static_cast<double>(distance), pixel)) <=
                       static_cast<double>(hints.jitter) + 1e-6;
            };
            if (hints.has_clock && clocks % count != 0) continue;
            if (all_.empty() ? std::ranges::all_of(field.distances, is_whole)
                             : count % least() == 0)
                all_.push_back(count);
        }
    }

    [[nodiscard]] bool empty() const { return all_.empty(); }
    [[nodiscard]] int least() const { return all_.front(); }
    [[nodiscard]] int nearest(double wanted) const {
        return std::ranges::min(all_, {},
                                [&](int count) { return std::abs(std::log(count / wanted)); });
    }

private:
    std::vector<int> all_;
};

/// Real designs miss a standard's totals by a pixel or a line.
bool is_about(double own, double wanted) {
    return std::abs(own - wanted) <= 0.01 * wanted;
}

std::optional<int> count_of_standard(const PixelCounts& counts, double lines) {
    std::optional<std::pair<int, int>> best;  // how far off, and the count
    for (const VideoTiming& listed : listed_timings()) {
        const int total = listed.horizontal.total();
        const int count = counts.nearest(total);
        const std::pair found{std::abs(count - total), count};
        if (is_about(lines * listed.fields(), listed.lines_per_frame()) &&
            (count == total || (count == counts.least() && is_about(count, total))))
            best = std::min(found, best.value_or(found));
    }
    return best ? std::optional(best->second) : std::nullopt;
}

}  // namespace

LinePixels count_line_pixels(const FieldLines& field, double lines, Seconds step,
                             const VideoHints& hints, const LinePixels& before) {
    using enum LinePixels::Basis;
    const auto limited = [](double count) {
        return static_cast<int>(std::lround(std::clamp<double>(count, 1, max_axis_total)));
    };
    if (hints.clock_is_of_pixels) return {limited(field.line), clock};
    // A dump without real time gives a count below 1 here.
    if (const double count = hints.pixel_clock_hz * field.line * step.count(); count >= 2)
        return {limited(count), given};

    PixelCounts counts(field, hints, before.least);
    if (counts.empty()) counts = PixelCounts(field, hints, 1);
    if (counts.empty() && hints.mode) return {hints.mode->horizontal.total(), given};
    if (counts.empty()) return {};
    const int least = counts.least();
    if (hints.has_clock && least == limited(field.line)) return {least, clock, least};
    if (hints.mode) {
        const int total = hints.mode->horizontal.total();
        if (is_about(counts.nearest(total), total)) return {counts.nearest(total), given, least};
    }
    if (const auto count = count_of_standard(counts, lines)) return {*count, standard, least};
    const bool has_detail = field.finest_color > 0 &&
                            static_cast<double>(field.finest_color) < 1.5 * field.line / least;
    const bool has_de = !field.shown_starts.empty();
    const double rows = has_de ? static_cast<double>(field.shown_starts.size()) : 0.9 * lines;
    const double fields = std::abs(std::remainder(lines, 1)) > 0.25 ? 2 : 1;
    const double shown_share = has_de ? field.shown / field.line : 0.8;
    const double for_usual_shape = rows * fields * 4 / 3 / shown_share;
    // Detail that would make a picture so narrow is wider than a pixel.
    const bool is_fine = has_detail && least > for_usual_shape / 4;
    if (!hints.has_clock && (is_fine || (before.basis == detail && before.least == least)))
        return {least, detail, least};
    const int count = counts.nearest(for_usual_shape);
    return {count, hints.has_clock && count == limited(field.line) ? clock : shape, least};
}

}  // namespace rasterlab
