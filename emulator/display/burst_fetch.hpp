// The fetch of a display that asks a `BurstController` for each burst, and may have to wait. A
// burst reads the memory as it is when the burst is granted.
#pragma once

#include "controller/burst_controller.hpp"
#include "display/fetch.hpp"
#include "display/fetch_watcher.hpp"

namespace rasterlab {

class BurstFetch final : public Fetch, public DisplayClient {
public:
    BurstFetch(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
               const FrameBuffer& memory);

    void take_turn(Instant now, int most_words, BurstController& controller) override;

    void start_pixels(FetchedLines& lines, std::int64_t frame) override;
    /// The controller has advanced to `time` already.
    void advance(Instant time) override;
    std::int64_t end_frame(std::int64_t frame) override;
    [[nodiscard]] Damage damage(std::int64_t frame) const override {
        return {late_[slot_of(frame)].shown()};
    }
    [[nodiscard]] std::int64_t torn_frames(std::int64_t frames) const override {
        return torn_ - (last_torn_ >= frames ? 1 : 0);
    }
    [[nodiscard]] std::optional<std::int64_t> fifo_least_words() const override {
        return fifo_least_;
    }

    /// Call as a write to `row` of the shown buffer is granted.
    void note_write(int row);
    void set_watcher(FetchWatcher* watcher) { watcher_ = watcher; }

private:
    [[nodiscard]] static std::size_t slot_of(std::int64_t frame) { return to_size(frame % 3); }
    [[nodiscard]] const Beam::Field& field() const { return rules().beam.fields()[field_]; }
    void begin_line();
    void copy_if_raced(int words);
    void note_arrival(FetchedBurst burst);
    void begin_next_field();
    void ask();

    const MemoryMap& map_;
    const FrameBuffer& memory_;
    bool clocked_;
    bool keeps_to_plan_;  ///< which has no burst that ends after its field's time
    FetchedLines* lines_ = nullptr;
    FetchWatcher* watcher_ = nullptr;
    std::array<LateColumns, 3> late_;  ///< of the last frame, the one on show, and the next

    // The next word to fetch.
    std::int64_t frame_ = 0;
    std::size_t field_ = 0;
    int scan_ = 0;
    int word_ = 0;
    Point origin_;  ///< of the line, once begun
    int buffer_ = 0;

    std::int64_t frame_on_show_ = 0;
    std::int64_t torn_ = 0;
    std::int64_t last_torn_ = -1;
    std::optional<std::int64_t> fifo_least_;
};

}  // namespace rasterlab
