// The stream of a layer: it walks the words of each field, and asks when its FIFO has room. As it
// stands it reads a bitmap, or a map whose tiles have a memory of their own.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <tuple>

#include "reference/stream.hpp"

namespace rasterlab::reference {

class LayerStream : public Stream {
public:
    LayerStream(const Wires& wires, int layer);

    [[nodiscard]] Instant asks_at() const override;
    [[nodiscard]] Instant next_due() const override { return due(word_); }
    [[nodiscard]] Instant closes_at() const override;
    void drop_field() override;
    /// A burst for each plane that has words of its own. A transfer is a burst of one word.
    [[nodiscard]] std::vector<Burst> wanted(Instant now) const override;
    [[nodiscard]] bool may_be_cut() const override { return true; }
    void spoil(Span time) override;
    void take(Instant grant, const std::vector<Served>& bursts) override;

    /// Goes past the fields that have begun with nothing to fetch.
    void pass_empty_fields(Instant now);
    /// The frame that a write to that row tears now, if any.
    [[nodiscard]] std::optional<std::int64_t> torn_by(std::size_t bank, int y) const;
    /// Of the levels just before a word came, once the field's first pixel was out. An underflow
    /// has found it empty.
    [[nodiscard]] std::optional<std::int64_t> least_words() const;
    [[nodiscard]] bool has_dropped() const { return has_dropped_; }

protected:
    /// The words of the line in hand.
    [[nodiscard]] virtual int line_words() const { return format_.words_for(line().width); }
    [[nodiscard]] virtual int first_pixel(int word) const { return format_.first_pixel(word); }
    /// The words that the FIFO must have room for, or that a transfer moves.
    [[nodiscard]] virtual int words_to_ask_for() const;
    /// Hands the turn's words to the shifter, and calls `arrive` for each.
    virtual void deliver(const std::vector<Served>& bursts);

    [[nodiscard]] LineSource line() const;
    [[nodiscard]] std::size_t scan() const { return scans_of(field_)[scans_done_]; }
    /// The next word takes its place in the FIFO.
    void arrive(Instant time);

    /// Of the latest turn.
    struct Read {
        Span time;
        std::int64_t frame;
        std::size_t scan;
        int left;
        int right;
    };
    /// Notes when so many words from the next one on were read.
    void note_read(Span time, int words);

    std::vector<Read> reads_;
    Wires wires_;
    int layer_;
    LineFormat format_;
    FieldId field_;
    int word_ = 0;  ///< the next to fetch

private:
    /// Those for which a line is fetched.
    [[nodiscard]] const std::vector<std::size_t>& scans_of(FieldId id) const;
    [[nodiscard]] FieldId after(FieldId id) const;
    [[nodiscard]] Instant due(int word) const;
    /// When the first pixel of the layer's part of that field is due.
    [[nodiscard]] Instant first_due(FieldId id) const;
    void begin_next_field();

    /// By field, and by the rows that the layer lies over: every decision asks for them.
    mutable std::map<std::tuple<std::size_t, bool, int, int>, std::vector<std::size_t>>
        known_scans_;
    std::size_t scans_done_ = 0;
    std::optional<LineSource> line_;  ///< from its first burst on
    std::deque<Instant> fifo_;        ///< when each word that has a place in it leaves
    std::optional<std::int64_t> least_words_;
    bool has_dropped_ = false;
};

}  // namespace rasterlab::reference
