#include "reference/streams.hpp"

#include <algorithm>
#include <stdexcept>

#include "reference/run_stream.hpp"
#include "reference/tile_stream.hpp"

namespace rasterlab::reference {

Streams::Streams(const Stream::Wires& wires) : sprites_(wires) {
    for (const int layer : wires.config.layer_numbers()) {
        if (wires.config.is_linear(layer)) {
            layers_.push_back(std::make_unique<LayerStream>(wires, layer));
        } else if (wires.config.layer(layer).kind == LayerKind::cells) {
            layers_.push_back(std::make_unique<TileStream>(wires, layer));
        } else {
            layers_.push_back(std::make_unique<RunStream>(wires, layer));
        }
        all_.push_back(layers_.back().get());
    }
    if (wires.config.sprites.count > 0) all_.push_back(&sprites_);
}

Instant Streams::asks_at() const {
    Instant first = never;
    for (const Stream* stream : all_) first = std::min(first, stream->asks_at());
    return first;
}

void Streams::pass_empty_fields(Instant now) {
    for (const auto& layer : layers_) layer->pass_empty_fields(now);
}

Stream& Streams::most_urgent(Instant now) const {
    Stream* best = nullptr;
    for (Stream* stream : all_) {
        if (stream->asks_at() <= now && (best == nullptr || stream->next_due() < best->next_due()))
            best = stream;
    }
    if (best == nullptr) throw std::logic_error("no stream waits");
    return *best;
}

void Streams::note_write(std::size_t bank, int y) {
    for (const auto& layer : layers_) {
        if (const auto frame = layer->torn_by(bank, y)) torn_frames_.insert(*frame);
    }
}

std::optional<std::int64_t> Streams::least_words() const {
    std::optional<std::int64_t> least;
    for (const auto& layer : layers_) {
        if (const auto own = layer->least_words()) least = std::min(least.value_or(*own), *own);
    }
    return least;
}

bool Streams::has_dropped() const {
    return std::ranges::any_of(layers_, &LayerStream::has_dropped);
}

}  // namespace rasterlab::reference
