// The host and drawing, as the sequencer sees them: each has a burst, and may get a part of it.
#pragma once

#include "reference/chip.hpp"

namespace rasterlab::reference {

class Client {
public:
    Client() = default;
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;
    virtual ~Client() = default;

    /// `never` if it wants nothing.
    [[nodiscard]] virtual Instant asks_at() const = 0;
    [[nodiscard]] virtual Burst wanted() const = 0;
    /// The first words of `wanted()`, as many as have an arrival.
    virtual void take(Instant grant, const Served& served) = 0;
};

}  // namespace rasterlab::reference
