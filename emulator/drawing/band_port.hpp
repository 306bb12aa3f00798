// Drawing where there is no frame buffer. The processor sets an instruction up, which is all that
// comes before its first access, and sorts it into the buckets of the bands that it touches. Its
// words, and each later step with the access after it, count for their band, which also decodes it.
//
// With a processor for each primitive, a band takes no time, but shows only its first primitives.
#pragma once

#include "display/band_fetch.hpp"
#include "drawing/drawing_port.hpp"

namespace rasterlab {

class BandPort final : public DrawingPort {
public:
    BandPort(const MachineConfig& config, BandCosts& costs, FrameBuffer& memory,
             Timeline& timeline);

    void write_span(const SpanWrite& span) override;
    void write_fragments(const FragmentSpan& fragments) override;
    void move_texture_words(std::int64_t address, std::int64_t words, Direction direction) override;
    void work_before(Duration work, int row) override;
    void end_primitive(Duration work, PrimitiveKind kind) override;
    bool list_instruction(Duration decoding) override;

    /// Empties the list that is made next.
    void begin_list();

private:
    void perform(const SpanWrite& span, const WordRun& run);
    void read_words(const SpanWrite& span) override { access(span, Purpose::read); }
    void access(const SpanWrite& span, Purpose purpose);
    /// The tiles of the engines' footprint that some pixels of a row reach into.
    [[nodiscard]] int tiles_in(int left, int width) const {
        return (left + width - 1) / engines_ - left / engines_ + 1;
    }
    ListCosts& list() { return costs_[to_size(memory_.drawn_index())]; }
    Duration& cost_of_row(int row) { return list().bands[to_size(row / band_rows_)]; }
    void charge(int band, Duration time);
    [[nodiscard]] bool is_full(int band) const {
        return processors_ > 0 && primitives_[to_size(band)] >= processors_;
    }

    BandCosts& costs_;
    int band_rows_;
    int engines_;
    int processors_;
    std::vector<int> primitives_;  ///< in each band of the list that is being made
    Duration word_price_;
    Duration sort_price_;

    // Of the instruction in hand.
    std::vector<int> touched_;
    std::vector<bool> is_touched_;
    Duration since_pause_{};
    bool is_clear_ = false;
};

}  // namespace rasterlab
