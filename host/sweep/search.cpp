#include "sweep/search.hpp"

#include <fmt/format.h>

#include "reports/text_format.hpp"
#include "runs/interrupt.hpp"

namespace rasterlab {
namespace {

std::string rows_text(std::size_t count) {
    return counted(static_cast<std::int64_t>(count), "row");
}

/// A rate that is a count over the run's time is only as fine as that count.
bool has_few_pictures(const Json& run) {
    constexpr double enough = 10;
    const double seconds =
        run.at("frames").get<double>() / run.at("video").at("frame_hz").get<double>();
    return run.at("halted") == false &&
           run.at("drawing").at("frames_per_s").get<double>() * seconds < enough - 0.5;
}

bool beats(const std::vector<std::size_t>& one, const std::vector<std::size_t>& other) {
    return one != other && std::ranges::equal(one, other, std::less_equal{});
}

/// Steps to the row before, of those at least as cheap as `dearest`. False after the first row.
bool step_back(std::vector<std::size_t>& choices, const std::vector<std::size_t>& dearest) {
    for (std::size_t key = choices.size(); key-- > 0;) {
        if (choices[key]-- > 0) return true;
        choices[key] = dearest[key];
    }
    return false;
}

}  // namespace

Search::Search(const Sweep& sweep, const Combinations& combinations,
               std::vector<Requirement> requirements, bool cheapest, std::size_t first)
    : sweep_(sweep),
      combinations_(combinations),
      requirements_(std::move(requirements)),
      cheapest_(cheapest),
      first_(first),
      tallies_(requirements_.size()) {}

std::optional<Json> Search::candidate(std::size_t index) {
    if (!is_active()) return sweep_.row(index, [](const Json& /*row*/) { return true; });
    if (is_beaten(index)) return std::nullopt;
    std::optional<Json> row = tried(index);
    if (row && cheapest_ && is_beaten_by_earlier_shard(index)) return std::nullopt;
    return row;
}

bool Search::is_beaten(std::size_t index) const {
    if (!cheapest_) return false;
    const Choices choices = combinations_.choices(index);
    const std::scoped_lock lock(mutex_);
    return std::ranges::any_of(winners_, [&](const Choices& one) { return beats(one, choices); });
}

std::optional<Json> Search::tried(std::size_t index) {
    bool good = false;
    Json row = sweep_.row(index, [&](const Json& so_far) { return good = meets(so_far, false); });
    const bool is_error = row.contains("error");
    good = good && !is_error && meets(row, true);
    const std::scoped_lock lock(mutex_);
    simulated_ += row.contains("run") ? 1U : 0U;
    short_runs_ += row.contains("run") && has_few_pictures(row.at("run")) ? 1U : 0U;
    if (is_error && (errors_++ == 0 || index < first_error_.first))
        first_error_ = {index, row.value("error", "")};
    if (!good) return std::nullopt;
    if (cheapest_) {
        const Choices choices = combinations_.choices(index);
        std::erase_if(winners_, [&](const Choices& one) { return beats(choices, one); });
        winners_.push_back(choices);
    }
    return row;
}

bool Search::meets(const Json& row, bool of_run) {
    bool all = true;
    const std::scoped_lock lock(mutex_);
    for (std::size_t i = 0; i < requirements_.size(); ++i) {
        const Requirement& requirement = requirements_[i];
        if (requirement.figure().needs_program() != of_run) continue;
        Tally& tally = tallies_[i];
        const std::optional<double> value = requirement.figure().bare_number_in(row);
        if (value && requirement.is_met_by(*value)) {
            ++tally.met;
            continue;
        }
        all = false;
        const std::optional<double> bound = requirement.bound();
        if (!value) ++tally.null;
        if (value && bound &&
            std::abs(*value - *bound) <= std::abs(tally.nearest_miss.value_or(*value) - *bound))
            tally.nearest_miss = value;
    }
    return all;
}

bool Search::is_beaten_by_earlier_shard(std::size_t index) {
    if (first_ == 0) return false;
    // The dearest come first, as the likeliest to meet the requirements.
    const Choices dearest = combinations_.choices(index);
    for (Choices choices = dearest; step_back(choices, dearest);) {
        throw_if_interrupted();
        const std::size_t row = combinations_.row_of(choices);
        if (row < first_ && earlier_row_meets(row)) return true;
    }
    return false;
}

bool Search::earlier_row_meets(std::size_t index) {
    std::shared_future<bool> verdict;
    {
        const std::scoped_lock lock(mutex_);
        std::shared_future<bool>& known = earlier_rows_[index];
        if (!known.valid()) {
            known = std::async(std::launch::deferred,
                               [this, index] { return is_beaten(index) || tried(index); });
        }
        verdict = known;
    }
    return verdict.get();
}

std::vector<std::string> Search::summary(std::size_t kept, std::size_t rows) const {
    const std::scoped_lock lock(mutex_);
    std::vector<std::string> lines{
        fmt::format("kept {} of {}{}", kept, rows_text(rows),
                    sweep_.has_program() ? fmt::format(", and simulated {}", simulated_) : "")};
    if (errors_ > 0)
        lines.push_back(fmt::format("left out {} with an error, such as: {}", rows_text(errors_),
                                    first_error_.second));
    for (std::size_t i = 0; i < requirements_.size(); ++i) {
        const Tally& tally = tallies_[i];
        if (short_runs_ > 0 && requirements_[i].figure().name.ends_with("frames_per_s"))
            lines.push_back(
                fmt::format("{} drew under 10 pictures, so frames_per_s is rough there; more "
                            "--frames would tell",
                            rows_text(short_runs_)));
        if (tally.null > 0)
            lines.push_back(fmt::format("left out {} without the figure {}", rows_text(tally.null),
                                        requirements_[i].figure().name));
        if (tally.met == 0 && tally.nearest_miss)
            lines.push_back(fmt::format("for {}, the nearest of the rows tried is {}",
                                        requirements_[i].text(),
                                        plain_number(*tally.nearest_miss, 7)));
    }
    return lines;
}

}  // namespace rasterlab
