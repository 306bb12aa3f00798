// All streams of the display, as one client of the sequencer.
#pragma once

#include <memory>
#include <set>

#include "reference/layer_stream.hpp"
#include "reference/sprite_stream.hpp"

namespace rasterlab::reference {

class Streams {
public:
    explicit Streams(const Stream::Wires& wires);

    [[nodiscard]] Instant asks_at() const;
    void pass_empty_fields(Instant now);
    /// Of those that wait, of which there is one at least.
    [[nodiscard]] Stream& most_urgent(Instant now) const;
    void spoil(Span time) {
        for (Stream* stream : all_) stream->spoil(time);
    }
    /// Call as a row changes.
    void note_write(std::size_t bank, int y);

    [[nodiscard]] const std::set<std::int64_t>& torn_frames() const { return torn_frames_; }
    [[nodiscard]] std::optional<std::int64_t> least_words() const;
    [[nodiscard]] bool has_dropped() const;

private:
    std::vector<std::unique_ptr<LayerStream>> layers_;
    SpriteStream sprites_;
    std::vector<Stream*> all_;  ///< in the order that settles a tie
    std::set<std::int64_t> torn_frames_;
};

}  // namespace rasterlab::reference
