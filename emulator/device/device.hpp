// A memory of any family. Given its state and a burst, it says when that starts and ends; it does
// not know who asks.
#pragma once

#include <variant>

#include "device/async_device.hpp"
#include "device/sdram_bursts.hpp"
#include "device/serial_device.hpp"

namespace rasterlab {

class Device {
public:
    /// Idle from `start`, which is the first edge of its clock.
    explicit Device(const MemoryConfig& memory, Instant start = {})
        : family_(family_of(memory, start)) {}

    /// The most words that the memory can move in one burst.
    static int longest_burst(const MemoryConfig& memory) {
        int most = memory.row_words;
        if (memory.is_clocked() && memory.longest_burst > 0)
            most = std::min(most, memory.longest_burst);
        return memory.kind == MemoryKind::psram
                   ? std::min(most, SerialDevice::longest_burst(memory))
                   : most;
    }

    /// When the next burst or refresh can be granted. The one before may not have ended.
    [[nodiscard]] Instant ready() const {
        if (const auto* sdram = std::get_if<SdramDevice>(&family_)) return sdram->ready();
        return std::visit([](const auto& device) { return device.ready(); }, family_);
    }
    /// The first instant from `time` on at which anything can be granted.
    [[nodiscard]] Instant next_edge(Instant time) const {
        return std::visit([&](const auto& device) { return device.next_edge(time); }, family_);
    }
    /// An address that is as hard to reach after address 0 as any: another row of the same bank.
    [[nodiscard]] std::int64_t rival_address() const {
        return std::visit([](const auto& device) { return device.rival_address(); }, family_);
    }

    /// `granted` is an edge, and not before `ready()`. A clocked memory adds its commands to `log`.
    /// The answer is written in place, as a copy of it would take longer than working it out.
    void serve(const Access& access, Instant granted, Service& service, CommandLog* log) {
        if (auto* sdram = std::get_if<SdramDevice>(&family_)) {
            sdram->serve(access, granted, service, log);
        } else {
            std::visit([&](auto& device) { device.serve(access, granted, service, log); }, family_);
        }
    }
    Service serve(const Access& access, Instant granted, CommandLog* log = nullptr) {
        Service service;
        serve(access, granted, service, log);
        return service;
    }
    /// What `serve` would give; nothing changes.
    [[nodiscard]] Service try_out(const Access& access, Instant granted) const {
        Service service;
        std::visit([&](auto copy) { copy.serve(access, granted, service, nullptr); }, family_);
        return service;
    }
    /// When such a burst would be over.
    [[nodiscard, gnu::flatten]] Instant end_of(const Access& access, Instant granted) const {
        return std::visit(
            [&](auto copy) {
                Service trial;
                copy.serve(access, granted, trial, nullptr);
                return std::max(trial.words.end, trial.until);
            },
            family_);
    }
    Service refresh(Instant granted, CommandLog* log = nullptr) {
        return std::visit([&](auto& device) { return device.refresh(granted, log); }, family_);
    }

    /// Null for another family.
    [[nodiscard]] SdramDevice* sdram() { return std::get_if<SdramDevice>(&family_); }

    /// Without a clock, the next access finds no row open.
    void close_row() {
        if (auto* device = std::get_if<AsyncDevice>(&family_)) device->close_row();
    }

private:
    using Family = std::variant<AsyncDevice, SdramDevice, SerialDevice>;

    static Family family_of(const MemoryConfig& memory, Instant start) {
        if (memory.kind == MemoryKind::sdram) return SdramDevice(memory, start);
        if (memory.kind == MemoryKind::psram) return SerialDevice(memory, start);
        return AsyncDevice(memory, start);
    }

    Family family_;
};

}  // namespace rasterlab
