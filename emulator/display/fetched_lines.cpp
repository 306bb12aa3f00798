#include "display/fetched_lines.hpp"

namespace rasterlab {

FetchedLines::FetchedLines(const MachineConfig& config, int layer, const LineShape& whole,
                           int scans, const FrameBuffer& memory)
    : whole_(whole),
      layout_(WordLayout::of_layer(config, layer)),
      words_hold_planes_(config.layer(layer).kind == LayerKind::bitmap && !layout_.tight()),
      store_(memory.layer(layer)) {
    for (Frame& frame : frames_) {
        frame.pixels =
            PixelStore(whole.columns * whole.column_pixels, scans, config.layer(layer).planes);
        frame.sources.resize(to_size(scans));
    }
}

void FetchedLines::mark_raced(Instant time) {
    LineSource& source = frames_[parity_].sources[to_size(scan_)];
    source.raced = true;
    source.changed_at = time;
}

void FetchedLines::copy_word_again(int stream, int word) {
    const int left = whole_.column_of_word(word) * whole_.column_pixels;
    copy_pixels(
        left, std::min(left + whole_.column_pixels, current().width),
        words_hold_planes_ ? layout_.planes_of(stream + word % whole_.column_words) : ~Pixel{0});
}

void FetchedLines::copy_line() {
    const LineSource& source = current();
    frames_[parity_].pixels.visit([&]<typename Cell>(Grid<Cell>& lines) {
        const std::span<const Cell> row = store_.shown(eye_).cells<Cell>().row(source.origin.y);
        const std::span<Cell> line = lines.row(scan_);
        const int before_wrap = std::min(source.width, int_size(row) - source.origin.x);
        auto end = std::copy_n(row.begin() + source.origin.x, before_wrap, line.begin());
        end = std::copy_n(row.begin(), source.width - before_wrap, end);
        std::fill(end, line.end(), 0);
    });
}

void FetchedLines::copy_pixels(int left, int right, Pixel planes) {
    const Point origin = current().origin;
    frames_[parity_].pixels.visit([&]<typename Cell>(Grid<Cell>& lines) {
        const std::span<const Cell> row = store_.shown(eye_).cells<Cell>().row(origin.y);
        for (int x = left; x < right; ++x) {
            Cell& cell = lines[{x, scan_}];
            cell = static_cast<Cell>((cell & ~planes) |
                                     (row[to_size(x + origin.x) % row.size()] & planes));
        }
    });
}

}  // namespace rasterlab
