// DRAM, video RAM and static RAM: one open row, and no clock.
#pragma once

#include "device/access.hpp"
#include "device/async_timing.hpp"

namespace rasterlab {

class AsyncDevice {
public:
    AsyncDevice(const MemoryConfig& memory, Instant start)
        : timing_(memory), row_words_(memory.row_words), ready_(start) {}

    [[nodiscard]] Instant ready() const { return ready_; }
    [[nodiscard]] static Instant next_edge(Instant time) { return time; }
    [[nodiscard]] std::int64_t rival_address() const { return row_words_.value(); }

    void serve(const Access& access, Instant start, Service& service, CommandLog* /*log*/) {
        const std::int64_t row = access.alone ? no_row : access.address / row_words_;
        const bool is_open = std::exchange(open_row_, row) == row && row != no_row;
        const Instant first = start + timing_.cycle(is_open);
        ready_ = start + timing_.time(access.words, is_open ? 0 : 1);
        const Duration data = timing_.time(access.words, 0);
        service.start = start;
        service.until = ready_;
        service.issued = first;
        service.words.set(first, ready_, timing_.cycle(true), 1, access.words);
        service.use = {.data = data, .opening = ready_ - start - data};
        service.row_miss = !is_open;
    }

    Service refresh(Instant start, CommandLog* /*log*/) {
        open_row_ = no_row;
        ready_ = start + timing_.full_cycle();
        return {start, ready_};
    }

    void close_row() { open_row_ = no_row; }

private:
    static constexpr std::int64_t no_row = -1;

    AsyncTiming timing_;
    Divisor row_words_;
    Instant ready_;
    std::int64_t open_row_ = no_row;
};

}  // namespace rasterlab
