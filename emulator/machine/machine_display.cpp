// What the processor can change in the display. Each first brings that up to the processor's time.
#include "machine/machine.hpp"

namespace rasterlab {

void Machine::write_table(Pixel window, Pixel index, DacCodes codes) {
    system_->advance(timeline_.now);
    scanout_.write_table(timeline_.now, window, index, codes);
    if (observer_ != nullptr) observer_->on_table_write(timeline_.now);
}

void Machine::catch_up_display() {
    system_->advance(timeline_.now);
    scanout_.advance(timeline_.now);
}

void Machine::scroll(Point origin) {
    system_->advance(timeline_.now);
    scanout_.set_scroll(timeline_.now, memory_.selected(), origin);
}

void Machine::place_layer(int layer, Point position) {
    system_->advance(timeline_.now);
    system_->place_layer(layer, timeline_.now, position);
}

void Machine::set_sprite(int number, Sprite sprite) {
    system_->advance(timeline_.now);
    scanout_.sources().sprites->set(number, std::move(sprite));
}

void Machine::show_cell(int layer, int buffer, Point place) {
    LayerStore& store = memory_.layer(layer);
    if (buffer == store.shown_index()) {
        const int height = config_.framebuffer.cell_height;
        const int end = std::min((place.y + 1) * height, store.shown().bounds().height);
        for (int row = place.y * height; row < end; ++row)
            scanout_.sources().layers[to_size(layer)]->before_change(row, timeline_.now);
    }
    // Lines are told apart by when they last changed, and two changes can fall on one instant.
    last_cell_change_ = std::max(timeline_.now, last_cell_change_ + Duration{1});
    store.render(buffer, place, memory_.tile(store.cell(buffer, place).tile), last_cell_change_);
}

void Machine::show_cells(Point first, int count) {
    system_->advance(timeline_.now);
    const int layer = memory_.selected();
    for (int i = 0; i < count; ++i)
        show_cell(layer, memory_.layer(layer).drawn_index(), {first.x + i, first.y});
}

void Machine::set_tile(int number, Pattern pattern) {
    // The tiles of reset come before any fetch, also one that begins before time zero.
    if (timeline_.now > Instant{}) system_->advance(timeline_.now);
    memory_.set_tile(number, std::move(pattern));
    for (int layer = 0; layer < layer_count; ++layer) {
        const LayerStore& store = memory_.layer(layer);
        for (int buffer = 0; store.has_cells() && buffer < store.buffers(); ++buffer) {
            for (const Point place : store.cells_showing(buffer, number))
                show_cell(layer, buffer, place);
        }
    }
}

/// Where fetch must begin before the blanking does, the buffers change over that much earlier.
Machine::Changeover Machine::next_changeover() const {
    Changeover first{never, never};
    for (std::size_t i = 0; i < beam().fields().size(); ++i) {
        const Duration begins = beam().line_start(beam().fields()[i].blanking_line);
        const Duration offset = std::min(begins, rules_.windows[i].open);
        if (const Instant next = beam().next_after(timeline_.now, offset); next < first.flip)
            first = {next, next + (begins - offset)};
    }
    return first;
}

void Machine::swap() {
    drain();
    if (flip_is_due_) {
        idle_until(flip_time_);
        flip();
    }
    const Changeover next = next_changeover();
    flip_at(next.flip);
    if (memory_.layer(0).buffers() == max_buffers) return;
    idle_until(next.flip);
    flip();
    idle_until(next.blanking);
}

void Machine::end_list() {
    flip_at(beam().next_after(timeline_.now - Duration{1}, rules_.windows[0].open));
}

void Machine::flip_at(Instant time) {
    memory_.layer(0).queue();
    flip_time_ = time;
    flip_is_due_ = true;
    timeline_.deadline = std::min(timeline_.deadline, time);
}

void Machine::flip() {
    flip_is_due_ = false;
    system_->advance(flip_time_);
    scanout_.advance(flip_time_);
    memory_.layer(0).flip();
    system_->after_flip();
    if (observer_ != nullptr) observer_->on_swap(flip_time_);
}

}  // namespace rasterlab
