#include "display/fetched_lines.hpp"

namespace rasterlab {

FetchedLines::FetchedLines(const FetchRules& rules, const FrameBuffer& memory, int planes)
    : layout_(rules.layout), memory_(memory) {
    for (Frame& frame : frames_) {
        frame.pixels =
            PixelStore(layout_.first_pixel_of(layout_.columns()), rules.beam.scans(), planes);
        frame.sources.resize(to_size(rules.beam.scans()));
    }
}

void FetchedLines::begin_line(std::int64_t frame, int scan, Point origin) {
    parity_ = to_size(frame & 1);
    scan_ = scan;
    const LineSource source{memory_.shown_index(), origin, memory_.shown().changed_at(origin.y)};
    if (std::exchange(frames_[parity_].sources[to_size(scan)], source) != source)
        copy_pixels(0, layout_.width(), layout_.all_planes());
}

void FetchedLines::mark_raced(Instant time) {
    LineSource& source = frames_[parity_].sources[to_size(scan_)];
    source.raced = true;
    source.changed_at = time;
}

void FetchedLines::copy_word_again(int stream, int word) {
    const int left = layout_.first_pixel_of(layout_.column_of_word(word));
    copy_pixels(left, std::min(left + layout_.pixels_per_column(), layout_.width()),
                layout_.planes_of(stream + word % layout_.words_per_column()));
}

void FetchedLines::copy_pixels(int left, int right, Pixel planes) {
    const Point origin = current().origin;
    const int width = layout_.width();
    frames_[parity_].pixels.visit([&]<typename Cell>(Grid<Cell>& lines) {
        const std::span<const Cell> from = memory_.shown().cells<Cell>().row(origin.y);
        const std::span<Cell> to = lines.row(scan_);
        if (right - left == width && planes == layout_.all_planes()) {
            std::rotate_copy(from.begin(), from.begin() + origin.x, from.end(), to.begin());
            return;
        }
        for (int x = left; x < right; ++x) {
            Cell& cell = to[to_size(x)];
            cell = static_cast<Cell>((cell & ~planes) |
                                     (from[to_size((x + origin.x) % width)] & planes));
        }
    });
}

}  // namespace rasterlab
