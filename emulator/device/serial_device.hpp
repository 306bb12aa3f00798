// PSRAM and HyperRAM: each burst selects the chip, sends a command, waits, moves its data and
// deselects. A HyperRAM's refresh takes its latency, which is how a burst comes to wait twice.
// With a fixed latency every burst waits twice, and refresh does not show.
// Leaves out wrapped bursts, and bursts that go on into the next page.
#pragma once

#include <limits>

#include "description/memory_config.hpp"
#include "device/access.hpp"

namespace rasterlab {

class SerialDevice {
public:
    SerialDevice(const MemoryConfig& memory, Instant start)
        : clock_{start, memory.clock_period()},
          latency_(memory.in_clocks(memory.latency)),
          before_read_(memory.read_clocks + memory.burst_latency()),
          before_write_(memory.write_clocks + memory.burst_latency()),
          after_data_(memory.hold_clocks +
                      std::max(memory.in_clocks(memory.deselect, memory.deselect_clocks),
                               memory.in_clocks(memory.rwr) - Clocks{2})),
          overhead_(memory.overhead),
          data_rate_(memory.data_rate),
          page_words_(memory.row_words),
          pages_(memory.rows),
          ready_(start) {}

    /// The words that fit into the longest select.
    static int longest_burst(const MemoryConfig& memory) {
        constexpr std::int64_t any = std::numeric_limits<int>::max();
        if (memory.select == Duration::zero()) return any;
        return static_cast<int>(std::min(any, memory.select_room().count * memory.data_rate));
    }

    [[nodiscard]] Instant ready() const { return ready_; }
    [[nodiscard]] Instant next_edge(Instant time) const {
        return clock_.time_of(clock_.edge_from(time));
    }
    [[nodiscard]] std::int64_t rival_address() const { return page_words_; }

    void serve(const Access& access, Instant start, Service& service, CommandLog* log) {
        const bool reads = access.direction == Direction::read;
        const TimeUse& use =
            service.use = {Clocks{ceil_div(access.words, data_rate_)} * clock_.period,
                           (reads ? before_read_ : before_write_) * clock_.period,
                           after_data_ * clock_.period, overhead_ * clock_.period};
        const Instant selected = start + use.overhead;
        const Instant data = selected + use.opening;
        ready_ = data + use.data + use.turnaround;
        if (log != nullptr) {
            log->push_back({clock_.edge_from(selected), selected,
                            reads ? Command::read : Command::write, 0,
                            static_cast<int>(access.address / page_words_ % pages_),
                            static_cast<int>(access.address % page_words_), access.words});
        }
        service.start = start;
        service.until = ready_;
        service.issued = data;
        service.words.set(data + clock_.period, data + use.data, clock_.period, data_rate_,
                          access.words);
        service.row_miss = false;
    }

    Service refresh(Instant start, CommandLog* log) {
        ready_ = start + latency_ * clock_.period;
        if (log != nullptr) log->push_back({clock_.edge_from(start), start, Command::refresh});
        return {start, ready_};
    }

private:
    MemoryClock clock_;
    Clocks latency_;
    Clocks before_read_;
    Clocks before_write_;
    Clocks after_data_;
    Clocks overhead_;
    int data_rate_;
    int page_words_;
    int pages_;
    Instant ready_;
};

}  // namespace rasterlab
