// A picture that is stored as runs. A word is due with the first pixel of its first run, so a busy
// stretch drains the FIFO quickly. A row is read as it is when its first burst is granted; until
// then its length is unknown, and the display asks with room for a longest burst.
#pragma once

#include <deque>

#include "display/layer_fetch.hpp"
#include "surfaces/run_code.hpp"

namespace rasterlab {

class RunFetch final : public LayerFetch {
public:
    explicit RunFetch(const Parts& parts);

private:
    void begin_field() override;
    void begin_line() override;
    int read(Controller& controller) override;
    [[nodiscard]] std::pair<int, int> columns_needing(int word) const override;
    [[nodiscard]] Duration request_time() const override;
    [[nodiscard]] Duration due_time() const override;

    [[nodiscard]] int next_burst() const;
    /// The first pixel that needs `word` of the line, or one after it.
    [[nodiscard]] int first_pixel_of(int word) const;
    [[nodiscard]] std::int64_t words_due_before(Instant time_in_frame) const;

    RunCode code_;
    LineShape busiest_;  ///< a run for each pixel
    bool clocked_;
    std::vector<Pixel> row_;
    std::vector<int> starts_;       ///< of the line's runs
    std::int64_t field_words_ = 0;  ///< read so far
    std::deque<Duration> dues_;     ///< of the last of those, as many as the FIFO holds
};

}  // namespace rasterlab
