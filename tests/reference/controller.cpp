#include "reference/controller.hpp"

namespace rasterlab::reference {
namespace {

constexpr Duration no_time = Duration::max();

}  // namespace

Controller::Controller(const MachineConfig& config, const Raster& raster)
    : memory_(config.memory),
      raster_(raster),
      format_(config, 0),
      line_words_(format_.words_for(config.picture_width())),
      vram_(memory_.kind == MemoryKind::vram),
      interleaved_(memory_.arbitration == Arbitration::interleave) {
    set_up();
    if (interleaved_) {
        step_in_slots();
    } else {
        step_on_demand();
    }
    if (memory_.arbitration != Arbitration::blanking) return;
    for (const Raster::Scan& scan : raster.scans) {
        for (const Duration shift : {Duration{}, raster.period})
            held.push_back({scan.pixel_times.front() - shift, scan.end - shift});
    }
}

int Controller::burst_words() const {
    const int boundary = memory_.row_words * (vram_ ? memory_.serial_banks : 1);
    const int longest = vram_ ? boundary : longest_burst_of(memory_);
    int words = 1;
    while (words < longest && word_ + words < line_words_ && (word_ + words) % boundary != 0)
        ++words;
    return words;
}

std::vector<Controller::Fetch> Controller::burst_from(Duration start) const {
    std::vector<Fetch> cycles;
    const int words = burst_words();
    Duration end = interleaved_ ? start - memory_.cycle : start;
    for (int stream = 0; stream < format_.wiring.streams(); ++stream) {
        for (int i = 0; i < (vram_ ? 1 : words); ++i) {
            const Duration length = i == 0 || interleaved_ ? memory_.cycle : page_cycle_of(memory_);
            end += interleaved_ ? 2 * length : length;
            cycles.push_back({end - length, end, scan_, stream, word_ + i, vram_ ? words : 1});
        }
    }
    return cycles;
}

void Controller::set_up() {
    while (needs_refresh(memory_) &&
           refreshes_per_frame_ * memory_.refresh_interval < raster_.period)
        ++refreshes_per_frame_;
    const std::int64_t lines = std::ssize(raster_.line_starts) - 1;
    const Duration slot = memory_.cycle * (interleaved_ ? 2 : 1);
    const Duration first_burst = burst_from({}).back().end + (interleaved_ ? slot : Duration{});
    const Duration needed_in_blanking =
        (refreshes_per_frame_ + lines - 1) / lines * slot + (vram_ ? first_burst : Duration{});
    refresh_by_lines_ =
        needed_in_blanking <= raster_.horizontal_blanking && first_burst <= due(0, 0);
    transfer_lead = first_burst + (refreshes_per_frame_ > 0 && !refresh_by_lines_ && !interleaved_
                                       ? memory_.cycle
                                       : Duration{});

    const Duration prefill =
        raster_.horizontal_blanking +
        std::min(raster_.period, 2 * memory_.fifo_words * format_.wiring.streams() * slot);
    for (const Raster::Field& field : raster_.fields) {
        const Duration first_pixel = due(field.first_scan, 0);
        const Duration wanted =
            std::max(field.blanking_start, first_pixel - (vram_ ? transfer_lead : prefill));
        const Duration needed =
            first_pixel -
            std::min(transfer_lead, raster_.period / (2 * std::ssize(raster_.fields)));
        windows.push_back({std::min(wanted, needed), raster_.scans[field.end_scan - 1].end});
    }
    windows.back().end = std::min(windows.back().end, windows.front().start + raster_.period);
    if (windows.size() == 2) windows[0].end = std::min(windows[0].end, windows[1].start);
    origin = std::min(Duration{}, windows.front().start);
}

Duration Controller::drain_fifo(Duration now) {
    const Raster::Field& field = raster_.fields[to_size(raster_.scans[scan_].field)];
    while (shown_scan_ < field.end_scan) {
        if (due(shown_scan_, shown_word_) > now) return due(shown_scan_, shown_word_);
        --fifo_level_;
        shown_word_ = (shown_word_ + 1) % line_words_;
        if (shown_word_ == 0) ++shown_scan_;
    }
    return no_time;
}

Duration Controller::next_wish(Duration now) {
    if (scan_ == raster_.scans.size()) return no_time;
    const Duration open = windows[to_size(raster_.scans[scan_].field)].start;
    if (now < open) return open;
    if (vram_) return std::max(now, due(scan_, word_) - transfer_lead);
    const Duration next_word_leaves = drain_fifo(now);
    return fifo_level_ + burst_words() <= memory_.fifo_words ? now : next_word_leaves;
}

Duration Controller::fetch(Duration now) {
    const std::size_t field = to_size(raster_.scans[scan_].field);
    const std::vector<Fetch> cycles = burst_from(now);
    const bool fits = cycles.back().end <= windows[field].end;
    if (fits) {
        fetches.insert(fetches.end(), cycles.begin(), cycles.end());
        if (!interleaved_) held.push_back({now, cycles.back().end});
        fifo_level_ += burst_words();
        word_ = (word_ + burst_words()) % line_words_;
        if (word_ == 0) ++scan_;
    }
    if (!fits || scan_ == raster_.fields[field].end_scan) {
        scan_ = shown_scan_ = raster_.fields[field].end_scan;
        word_ = shown_word_ = fifo_level_ = 0;
    }
    return fits ? cycles.back().end : now;
}

Duration Controller::refresh_due() const {
    if (refreshes_done_ == refreshes_per_frame_) return no_time;
    if (!refresh_by_lines_) return origin + refreshes_done_ * raster_.period / refreshes_per_frame_;
    return raster_.line_starts[to_size(refreshes_done_ * (std::ssize(raster_.line_starts) - 1) /
                                       refreshes_per_frame_)];
}

Duration Controller::refresh(Duration now) {
    refreshes_due.push_back(refresh_due());
    ++refreshes_done_;
    if (now + memory_.cycle > origin + raster_.period) return now;
    refreshes.push_back({now, now + memory_.cycle});
    return now + memory_.cycle;
}

void Controller::step_on_demand() {
    for (Duration now = origin; now != no_time;) {
        if (refresh_due() <= now) {
            now = refresh(now);
        } else if (const Duration wish = next_wish(now); wish == now) {
            now = fetch(now);
        } else {
            now = std::min(wish, refresh_due());
        }
    }
}

void Controller::step_in_slots() {
    const Duration end = origin + raster_.period;
    Duration fetching_until = origin;
    for (Duration now = origin; now < end; now += 2 * memory_.cycle) {
        held.push_back({now, now + memory_.cycle});
        while (fetching_until <= now && next_wish(now) == now) fetching_until = fetch(now);
        if (refresh_due() <= now + memory_.cycle) refresh(now + memory_.cycle);
    }
}

}  // namespace rasterlab::reference
