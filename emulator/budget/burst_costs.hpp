// What bursts can cost each other at worst, found by trying them on a copy of the device.
//
// A burst's "stride" runs from its first read or write to that of the next burst. It is tried just
// after its own row has been opened, and with the next burst in another row of the same bank. An
// earlier burst can hold up a later one no more than that, so strides add up to a bound.
// A limit on reads in flight adds its mean to each read, and one whole pause to the lead-in.
#pragma once

#include "description/config.hpp"
#include "device/device.hpp"

namespace rasterlab {

class BurstCosts {
public:
    /// A burst of `words` whose address is a multiple of `grain`.
    struct Shape {
        int words;
        int grain;
    };

    explicit BurstCosts(const MemoryConfig& memory);

    // The strides of a burst of the display, by what follows it.
    [[nodiscard]] Duration before_same_row(Shape shape) const;
    [[nodiscard]] Duration before_other_row(Shape shape) const;
    [[nodiscard]] Duration before_anything(Shape shape) const;
    /// What a refresh after it adds to `before_same_row`.
    [[nodiscard]] Duration refresh_after(Shape shape) const;
    /// What a refresh adds to a burst that must open its row anyway, after any other.
    [[nodiscard]] Duration refresh_before_miss() const;
    /// The stride of a burst of the host or of drawing.
    [[nodiscard]] Duration guest(Shape shape) const;

    /// From a request that finds no burst ahead of it to its first read or write. Without `guests`,
    /// all bursts are reads.
    [[nodiscard]] Duration lead_in(bool guests) const;
    /// From the display's first read to a word's arrival, beyond the time of the words before it.
    [[nodiscard]] Duration latency(Shape shape) const;

private:
    enum class Between : std::uint8_t { nothing, other_row, refresh };

    [[nodiscard]] Duration stride(Shape shape, Access first, Between between, Direction next) const;

    Device idle_;
    int command_words_;
    bool has_full_pages_;
    Duration pause_;
    Duration write_word_;
    int reads_in_flight_;
    bool steals_;
};

}  // namespace rasterlab
