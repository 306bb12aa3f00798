#include "display/planned_fetch.hpp"

namespace rasterlab {

Fetcher::Fetcher(const BusPlan& plan, const FrameBuffer& memory, const MachineConfig& config,
                 std::int64_t frame, Point scroll)
    : plan_(plan),
      memory_(memory),
      buffer_bounds_(memory.shown().bounds()),
      scroll_(scroll),
      next_{frame, 0} {
    const WordLayout& layout = plan.rules.layout;
    for (Lines& lines : lines_) {
        lines.pixels = PixelStore(layout.first_pixel_of(layout.columns()), plan.beam().scans(),
                                  config.framebuffer.planes);
        lines.sources.resize(plan.scans.size());
    }
    if (!plan.bursts.empty()) find_next_line();
}

void Fetcher::find_next_line() {
    for (;; ++next_.scan) {
        if (next_.scan == int_size(plan_.scans)) next_ = {next_.frame + 1, 0};
        if (plan_.scans[to_size(next_.scan)].bursts > 0) break;
    }
    next_line_at_ =
        plan_.beam().frame_start(next_.frame) + plan_.scans[to_size(next_.scan)].first_done;
}

void Fetcher::advance(Instant time) {
    for (;;) {
        if (reading_) {
            if (raced_) copy_words_read_by(time);
            reading_ = time < plan_.beam().frame_start(reading_at_.frame) +
                                  plan_.scans[to_size(reading_at_.scan)].last_done;
        }
        if (time < next_line_at_) return;
        begin_line();
    }
}

void Fetcher::begin_line() {
    reading_at_ = next_;
    reading_ = true;
    raced_ = false;
    int row = plan_.beam().row_of(next_.scan) + scroll_.y;
    if (row >= buffer_bounds_.height) row -= buffer_bounds_.height;
    const LineSource source{
        memory_.shown_index(), {scroll_.x, row}, memory_.shown().changed_at(row)};
    LineSource& held = lines_[to_size(next_.frame & 1)].sources[to_size(next_.scan)];
    if (held != source) {
        held = source;
        copy_pixels(0, buffer_bounds_.width, plan_.rules.layout.all_planes());
    }
    ++next_.scan;
    find_next_line();
}

void Fetcher::before_write(int row, Instant time) {
    if (time < next_line_at_ && row != row_being_read()) return;
    advance(time);
    if (row != row_being_read() || raced_) return;
    raced_ = true;
    copied_until_ = time;
    raced_burst_ = plan_.scans[to_size(reading_at_.scan)].first_burst;
    LineSource& source = lines_[to_size(reading_at_.frame & 1)].sources[to_size(reading_at_.scan)];
    source.raced = true;
    source.changed_at = time;
}

void Fetcher::copy_words_read_by(Instant time) {
    const FetchRules& rules = plan_.rules;
    const WordLayout& layout = rules.layout;
    const ScanFetch& fetch = plan_.scans[to_size(reading_at_.scan)];
    const Instant frame_start = plan_.beam().frame_start(reading_at_.frame);
    for (; raced_burst_ < fetch.first_burst + fetch.bursts; ++raced_burst_) {
        const Burst& burst = plan_.bursts[to_size(raced_burst_)];
        const Instant start = frame_start + burst.start;
        if (start > time) break;
        for (int stream = 0; stream < layout.streams(); ++stream) {
            for (int i = 0; i < burst.words; ++i) {
                const Instant done = start + rules.word_done(burst.words, stream, i);
                if (done > time) break;
                if (done <= copied_until_) continue;
                const int word = burst.first_word + i;
                const int left = layout.first_pixel_of(layout.column_of_word(word));
                copy_pixels(left, std::min(left + layout.pixels_per_column(), layout.width()),
                            layout.planes_of(stream + word % layout.words_per_column()));
            }
        }
        if (start + rules.burst_time(burst.words) > time) break;
    }
    copied_until_ = std::max(copied_until_, time);
}

void Fetcher::copy_pixels(int left, int right, Pixel planes) {
    const Point origin = current().origin;
    const int width = buffer_bounds_.width;
    lines_[to_size(reading_at_.frame & 1)].pixels.visit([&]<typename Cell>(Grid<Cell>& lines) {
        const std::span<const Cell> from = memory_.shown().cells<Cell>().row(origin.y);
        const std::span<Cell> to = lines.row(reading_at_.scan);
        if (right - left == width && planes == plan_.rules.layout.all_planes()) {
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
