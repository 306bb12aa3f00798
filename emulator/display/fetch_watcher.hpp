#pragma once

#include "display/late_columns.hpp"

namespace rasterlab {

/// Told which words a `LayerFetch` has been granted: their times may still lie ahead. Watching
/// changes no result.
class FetchWatcher {
public:
    FetchWatcher() = default;
    FetchWatcher(const FetchWatcher&) = delete;
    FetchWatcher& operator=(const FetchWatcher&) = delete;
    virtual ~FetchWatcher() = default;

    /// In the order of the beam. The burst's times count from the start of `frame`.
    virtual void on_fetch(std::int64_t /*frame*/, const FetchedBurst& /*burst*/) {}
};

}  // namespace rasterlab
