// What the controller has granted, for the last frame. It stays empty on a machine that
// runs on a plan.
#pragma once

#include <deque>

#include "machine/machine.hpp"

namespace rasterlab {

class BurstLog {
public:
    struct Grant {
        Instant start;
        Instant until;
        Instant opening_from;  ///< up to `opening_until`, it waited for its row
        Instant opening_until;
        Access access;
        int instruction;  ///< its address, if the owner is drawing
        BusOwner owner;
        bool row_miss;
    };
    struct Arrival {
        std::int64_t frame;
        FetchedBurst burst;  ///< its times count from the start of `frame`
    };
    /// A word of a picture of runs. When it leaves the FIFO depends on what shows.
    struct RunWord {
        Instant arrives;
        Instant due;
        bool after_first_pixel;  ///< of its field, as it arrives
    };

    /// `machine` must outlive this.
    explicit BurstLog(const Machine& machine) : machine_(machine) {}

    void note(BusOwner owner, const Access& access, const Service& service, int instruction);
    void note(const Arrival& arrival);

    /// In order. The last may lie ahead of the machine.
    [[nodiscard]] const std::deque<Grant>& grants() const { return grants_; }
    [[nodiscard]] const std::deque<Arrival>& arrivals() const { return arrivals_; }
    /// In place of the arrivals.
    [[nodiscard]] const std::deque<RunWord>& run_words() const { return run_words_; }
    /// The one that had the memory at `time`, or else the last that began in the `tick` before.
    /// Null if there is none.
    [[nodiscard]] const Grant* grant_at(Instant time, Duration tick) const;
    /// More than a frame ago, unless a frame has too many bursts to keep.
    [[nodiscard]] Instant complete_from() const { return complete_from_; }

private:
    void note_runs(const Arrival& arrival);
    [[nodiscard]] Instant a_frame_ago() const {
        return machine_.now() - machine_.beam().frame_period();
    }

    const Machine& machine_;
    std::deque<Grant> grants_;
    std::deque<Arrival> arrivals_;
    std::deque<RunWord> run_words_;
    std::vector<int> run_starts_;  ///< of the line that is being fetched
    Instant complete_from_;
};

}  // namespace rasterlab
