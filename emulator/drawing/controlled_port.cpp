#include "drawing/controlled_port.hpp"

namespace rasterlab {

/// Null if the burst is not granted before the deadline.
[[gnu::always_inline]] inline const Grant* ControlledPort::ask(const Access& access) {
    const Instant time = std::max(timeline_.now, timeline_.port_free);
    if (const Grant* grant = controller_.grant_at_once(access, time, timeline_.deadline))
        return grant;
    if (in_cycles_) earlier_waits_ = timeline_.in_flight;
    controller_.ask_for_drawing(0, access, time, timeline_.deadline);
    return advance();
}

[[gnu::always_inline]] inline const Grant* ControlledPort::advance() {
    const Controller::Granted* granted = controller_.advance(timeline_.deadline);
    const Waits waits =
        controller_.drawing_waits(granted != nullptr ? granted->grant.start : timeline_.deadline);
    timeline_.in_flight = {earlier_waits_.scanout + waits.scanout,
                           earlier_waits_.refresh + waits.refresh,
                           earlier_waits_.host + waits.host};
    return granted != nullptr ? &granted->grant : nullptr;
}

const Grant& ControlledPort::wait_after_asking() {
    for (;;) {
        timeline_.port_free = never;
        timeline_.reach(timeline_.deadline + Duration{1});
        if (const Grant* grant = advance()) return *grant;
    }
}

const Grant& ControlledPort::wait_for_grant(const Access& access, int shown_row) {
    // The display reads while such cycles go on, and must see each write as it ends.
    const int words = shown_row >= 0 && makes_snow_ ? 1 : access.words;
    const Grant* grant = ask({access.address, words, access.direction});
    return grant != nullptr ? *grant : wait_after_asking();
}

void ControlledPort::before_write(int row, Instant time) {
    if (in_cycles_) controller_.advance(time);
    sources_.layers[to_size(memory_.selected())]->before_change(row, time);
}

void ControlledPort::write_pixels(Duration work, std::span<const Point> pixels,
                                  Duration work_between, const Paint& paint) {
    const AccessRules& rules = rules_.picture;
    rules_.picture.prepare(paint);
    const WordLayout& layout = rules.layout();
    const int words = layout.words_per_column();
    if (!allows_shortcuts({}) || rules.slices().size() != 1 || rules.slices_that_read() > 0 ||
        rules.mask_unit() > 1 || layout.tight() || layout.streams() > 1 ||
        (words > 1 &&
         (longest_burst_ % words != 0 || config_.memory.rule().sharing != Sharing::waiting))) {
        MemoryPort::write_pixels(work, pixels, work_between, paint);
        return;
    }
    const std::int64_t first_line = line_address({});
    const std::int64_t line_words = extent_of(Surface::picture).line_words;
    const Blend blend = Blend::of({paint.color, paint.op, rules.planes()});
    PixelStore& store = memory_.store(Surface::picture);
    store.visit([&](auto& cells) {
        for (const Point pixel : pixels) {
            __builtin_prefetch(&cells[pixel], 1);
            timeline_.work(std::exchange(work, work_between));
            timeline_.settle();
            const Grant* grant = ask({first_line + pixel.y * line_words +
                                          std::int64_t{layout.column_of(pixel.x)} * words,
                                      words, Direction::write});
            const Instant end = (grant != nullptr ? *grant : wait_after_asking()).end;
            timeline_.totals.writes += words;
            ++timeline_.totals.pixels;
            if (writes_show_) before_write(pixel.y, end);
            store.change_times()[to_size(pixel.y)] = end;
            cells[pixel] = blend.applied_to(cells[pixel]);
            timeline_.port_free = end;
            timeline_.reach(end);
        }
    });
}

void ControlledPort::write_span(const SpanWrite& span) {
    if (!allows_shortcuts(span) || writes_show_) {
        MemoryPort::write_span(span);
        return;
    }
    rules_.picture.prepare(span.paint);
    if (rules_.picture.slices().empty()) return;
    for_each_run(span, rules_.picture, Purpose::write, [&](const WordRun& run) {
        if (run.kind == RunKind::write && run.words_per_unit == 1) {
            write_hidden_run(span, run);
        } else {
            perform(span, run);
        }
    });
}

/// Nothing can see its pixels until the processor stops, so they are stored together then.
void ControlledPort::write_hidden_run(const SpanWrite& span, const WordRun& run) {
    const std::int64_t line = line_address(span, run.slice.stream);
    const int end = run.word_after(run.units);
    int word = run.word;
    int left = x_at(span, word);
    const auto store_granted = [&] {
        const int right = x_at(span, word);
        if (left < right) store(span, run, left, right, timeline_.port_free);
        left = right;
    };
    while (word < end) {
        timeline_.settle();
        const Grant* grant =
            ask({line + word, map_.burst_from(line + word, end - word, longest_burst_),
                 Direction::write});
        if (grant == nullptr) {
            store_granted();
            grant = &wait_after_asking();
        }
        word += grant->words;
        timeline_.totals.writes += grant->words;
        timeline_.port_free = grant->end;
        if (word < end && grant->end <= timeline_.deadline) continue;
        store_granted();
        timeline_.reach(timeline_.port_free);
    }
}

}  // namespace rasterlab
