// The display as one client of the controller. Of its streams that wait, the one goes next whose
// words are due first, and at a tie the one that was made first.
#pragma once

#include "controller/controller.hpp"

namespace rasterlab {

class Stream;

class Streams final : public DisplayClient {
public:
    void take_turn(Instant now, Controller& controller) override;
    bool drop_if_late(Instant start) override;
    void spoil(Interval time) override;

    /// A frame counts once, however many of its layers are torn.
    void note_torn(std::int64_t frame) {
        if (std::exchange(latest_torn_[to_size(frame & 1)], frame) != frame) ++torn_;
    }
    /// Among the first `frames`, which have just ended.
    [[nodiscard]] std::int64_t torn_frames(std::int64_t frames) const {
        return torn_ - std::ranges::count_if(latest_torn_,
                                             [&](std::int64_t torn) { return torn >= frames; });
    }

private:
    friend class Stream;

    void find_first_wish();

    std::vector<Stream*> streams_;
    std::int64_t torn_ = 0;
    std::array<std::int64_t, 2> latest_torn_{-1, -1};
};

/// The reads for one layer, or for the sprites.
class Stream {
public:
    /// Joins `streams`, which must not take a turn after this is gone.
    explicit Stream(Streams& streams) : streams_(streams) { streams.streams_.push_back(this); }
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    virtual ~Stream() = default;

    // As in `DisplayClient`.
    virtual void take_turn(Instant now, Controller& controller) = 0;
    virtual bool drop_if_late(Instant /*start*/) { return false; }
    virtual void spoil(Interval time) = 0;

protected:
    /// Asks at `time` for words of which the first is needed at `due`.
    void want(Instant time, Instant due) {
        wants_at_ = time;
        due_ = due;
        streams_.find_first_wish();
    }
    [[nodiscard]] Streams& streams() const { return streams_; }

private:
    friend class Streams;

    Streams& streams_;
    Instant wants_at_ = never;
    Instant due_;
};

/// Reads `words` from `address` in a turn, in as few bursts as the memory allows. Gives their end.
Instant read_in_turn(Controller& controller, const MemoryMap& map, std::int64_t address, int words);

}  // namespace rasterlab
