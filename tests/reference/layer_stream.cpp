#include "reference/layer_stream.hpp"

#include <algorithm>

namespace rasterlab::reference {

LayerStream::LayerStream(const Wires& wires, int layer)
    : wires_(wires), layer_(layer), format_(wires.config, layer) {}

const std::vector<std::size_t>& LayerStream::scans_of(FieldId id) const {
    const Raster& raster = wires_.raster;
    const Rect part = wires_.scene.part_of(layer_, id);
    const auto [known, is_new] =
        known_scans_.try_emplace({id.field, part.empty(), part.top(), part.bottom()});
    std::vector<std::size_t>& scans = known->second;
    if (!is_new) return scans;
    const Raster::Field& field = raster.fields[id.field];
    for (std::size_t scan = field.first_scan; scan < field.end_scan; ++scan) {
        if (part.contains(Point{part.x, raster.scans[scan].row}) &&
            !repeats_row(wires_.config, raster, scan))
            scans.push_back(scan);
    }
    return scans;
}

FieldId LayerStream::after(FieldId id) const {
    if (id.field + 1 < wires_.raster.fields.size()) return {id.frame, id.field + 1};
    return {id.frame + 1, 0};
}

LineSource LayerStream::line() const {
    return line_ ? *line_ : wires_.scene.line_of(layer_, field_, wires_.raster.scans[scan()].row);
}

Instant LayerStream::due(int word) const {
    return wires_.raster.start_of(field_.frame) +
           wires_.raster.due(scan(), line().left + first_pixel(word));
}

Instant LayerStream::first_due(FieldId id) const {
    return wires_.raster.start_of(id.frame) +
           wires_.raster.due(scans_of(id).front(), wires_.scene.part_of(layer_, id).x);
}

int LayerStream::words_to_ask_for() const {
    const MemoryConfig& memory = wires_.config.memory;
    const int row = memory.row_words * (format_.is_serial ? memory.serial_banks : 1);
    const int words =
        std::min(format_.is_serial ? row : longest_burst_of(memory), line_words() - word_);
    return memory.is_clocked() ? words : std::min(words, row - word_ % row);
}

Instant LayerStream::asks_at() const {
    const Duration lead = wires_.timetable.transfer_lead;
    if (scans_of(field_).empty()) {
        // A layer of one row may lie in only one field of a frame.
        for (const FieldId next :
             {after(field_), after(after(field_)), after(after(after(field_)))}) {
            if (scans_of(next).empty()) continue;
            const Instant opens = wires_.scene.fetch_begins(next);
            return format_.is_serial ? std::max(opens, first_due(next) - lead) : opens;
        }
        return never;
    }
    const Instant opens = wires_.scene.fetch_begins(field_);
    if (format_.is_serial) return std::max(opens, due(word_) - lead);
    const int must_leave = int_size(fifo_) + words_to_ask_for() - format_.fifo_depth(wires_.config);
    if (must_leave <= 0) return opens;
    // A turn that is larger than the FIFO waits for its own first words to be due.
    const int beyond = must_leave - 1 - int_size(fifo_);
    return std::max(opens, beyond >= 0 ? due(word_ + beyond) : fifo_[to_size(must_leave - 1)]);
}

Instant LayerStream::closes_at() const {
    return wires_.raster.start_of(field_.frame) + wires_.timetable.windows[field_.field].end;
}

void LayerStream::pass_empty_fields(Instant now) {
    while (wires_.scene.fetch_begins(field_) <= now && scans_of(field_).empty()) begin_next_field();
}

void LayerStream::drop_field() {
    has_dropped_ = true;
    begin_next_field();
}

void LayerStream::begin_next_field() {
    field_ = after(field_);
    scans_done_ = 0;
    word_ = 0;
    line_.reset();
    fifo_.clear();
}

std::vector<Burst> LayerStream::wanted(Instant /*now*/) const {
    const MemoryConfig& memory = wires_.config.memory;
    const LineSource source = line();
    std::vector<Burst> bursts;
    for (int stream = 0; stream < format_.wiring.streams(); ++stream) {
        Burst burst =
            wires_.addresses.at(source.bank, stream, source.origin.y / format_.unit_rows, word_);
        burst.alone = true;
        if (!format_.is_serial) burst.words = std::min(words_to_ask_for(), line_words() - word_);
        if (memory.is_clocked())
            burst.words = std::min(burst.words,
                                   wires_.addresses.words_to_cut(burst, longest_burst_of(memory)));
        bursts.push_back(burst);
    }
    return bursts;
}

void LayerStream::arrive(Instant time) {
    if (time > first_due(field_)) {
        const std::int64_t held = fifo_.end() - std::ranges::lower_bound(fifo_, time);
        least_words_ = std::min(least_words_.value_or(held), held);
    }
    fifo_.push_back(due(word_));
    ++word_;
}

void LayerStream::deliver(const std::vector<Served>& bursts) {
    const int words_in_step = format_.is_serial ? words_to_ask_for() : 1;
    for (std::size_t step = 0; step < bursts[0].arrivals.size(); ++step) {
        for (int stream = 0; stream < format_.wiring.streams(); ++stream) {
            const Served& burst = bursts[to_size(stream)];
            if (!wires_.delivers) continue;
            wires_.screen.shifter(layer_).deliver(
                {field_.frame, scan(), stream, word_, words_in_step}, line(), burst.arrivals[step]);
            note_read({step == 0 ? burst.start : burst.arrivals[step - 1], burst.arrivals[step]},
                      words_in_step);
        }
        if (format_.is_serial) {
            word_ += words_in_step;
        } else {
            arrive(bursts.back().arrivals[step]);
        }
    }
}

void LayerStream::note_read(Span time, int words) {
    const int last = word_ + words - 1;
    reads_.push_back({time, field_.frame, scan(), first_pixel(word_), first_pixel(last) + 1});
}

void LayerStream::spoil(Span time) {
    for (const Read& read : reads_) {
        if (read.time.start < time.end && time.start < read.time.end)
            wires_.screen.shifter(layer_).spoil(read.frame, read.scan, read.left, read.right);
    }
}

void LayerStream::take(Instant grant, const std::vector<Served>& bursts) {
    reads_.clear();
    line_ = line();
    while (!fifo_.empty() && fifo_.front() <= grant) fifo_.pop_front();
    deliver(bursts);
    if (word_ < line_words()) return;
    word_ = 0;
    line_.reset();
    if (++scans_done_ == scans_of(field_).size()) begin_next_field();
}

std::optional<std::int64_t> LayerStream::torn_by(std::size_t bank, int y) const {
    const bool scanning = word_ != 0 || scans_done_ != 0;
    if (scanning && wires_.scene.shows(layer_, field_, bank, y)) return field_.frame;
    return std::nullopt;
}

std::optional<std::int64_t> LayerStream::least_words() const {
    return !format_.is_serial && wires_.screen.late_pixels(layer_) > 0 ? 0 : least_words_;
}

}  // namespace rasterlab::reference
