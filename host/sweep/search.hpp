// Which rows `--where` and `--cheapest` keep, with as little simulation as will tell.
#pragma once

#include <future>
#include <map>
#include <mutex>

#include "sweep/requirement.hpp"
#include "sweep/sweep.hpp"

namespace rasterlab {

/// Several threads may call it at once.
class Search {
public:
    /// `first` is where the shard begins.
    Search(const Sweep& sweep, const Combinations& combinations,
           std::vector<Requirement> requirements, bool cheapest, std::size_t first);

    /// Whether any row can be left out.
    [[nodiscard]] bool is_active() const { return cheapest_ || !requirements_.empty(); }

    /// The row, unless it fails a requirement or is known to be beaten.
    [[nodiscard]] std::optional<Json> candidate(std::size_t index);
    /// Whether a cheaper row meets the requirements. Final once all earlier rows of the shard have
    /// been through `candidate`.
    [[nodiscard]] bool is_beaten(std::size_t index) const;

    /// Lines for the user: what was kept and simulated, and what stood in the way.
    [[nodiscard]] std::vector<std::string> summary(std::size_t kept, std::size_t rows) const;

private:
    using Choices = std::vector<std::size_t>;
    struct Tally {
        std::size_t met = 0;
        std::size_t null = 0;
        std::optional<double> nearest_miss;
    };

    /// The row, if it meets all requirements.
    std::optional<Json> tried(std::size_t index);
    /// Those of the requirements that are about the run, or else the others.
    bool meets(const Json& row, bool of_run);
    bool is_beaten_by_earlier_shard(std::size_t index);
    bool earlier_row_meets(std::size_t index);

    const Sweep& sweep_;
    const Combinations& combinations_;
    std::vector<Requirement> requirements_;
    bool cheapest_;
    std::size_t first_;

    mutable std::mutex mutex_;  ///< of all that follows
    std::vector<Choices> winners_;
    std::map<std::size_t, std::shared_future<bool>> earlier_rows_;
    std::vector<Tally> tallies_;  ///< one for each requirement
    std::size_t simulated_ = 0;
    std::size_t short_runs_ = 0;
    std::size_t errors_ = 0;
    std::pair<std::size_t, std::string> first_error_;  ///< with its row
};

}  // namespace rasterlab
