// Trying changes on a machine, one kind at a time.
#pragma once

#include <functional>

#include "budget/budget.hpp"
#include "budget/remedies.hpp"

namespace rasterlab {

using Settings = std::vector<std::string>;
using SettingsFor = std::function<Settings(int)>;

/// Sets `key` to the number over `divisor`.
SettingsFor setting(std::string key, int divisor = 1);
/// Throws InputError for a value that is not allowed.
Description changed(Description machine, const Settings& settings);

class RemedySearch {
public:
    /// Whether a changed machine is good enough.
    using Goal = std::function<bool(const MachineConfig&)>;

    /// Which offers are worth trying.
    struct Scope {
        Price dearest = Price::made_up_mode;
        std::string kind{};  ///< empty for any
    };

    RemedySearch(const Description& machine, Goal goal, Scope scope)
        : machine_(machine), goal_(std::move(goal)), scope_(std::move(scope)) {}

    /// For the offers that follow.
    void set_price(Price price) { price_ = price; }

    /// Keeps the change if it meets the goal.
    bool offer(const std::string& what, const Settings& settings);
    /// Offers the first of `from`, `from + step`, ... `to` that works.
    bool offer_first(const std::string& what, int from, int to, int step,
                     const SettingsFor& settings);
    /// Offers the working value nearest to `failing`, on the way to `best`.
    void offer_nearest(const std::string& what, int failing, int best, const SettingsFor& settings);

    std::vector<Remedy> take() { return std::move(remedies_); }

private:
    [[nodiscard]] bool works(const std::string& what, const Settings& settings) const;

    const Description& machine_;
    Goal goal_;
    Scope scope_;
    Price price_ = Price::setting;
    std::vector<Remedy> remedies_;
};

// Within a price, each offers the cheaper changes first.
void try_hardware_changes(RemedySearch& search, const MachineConfig& config);
void try_picture_changes(RemedySearch& search, const MachineConfig& config);
void try_mode_changes(RemedySearch& search, const MachineConfig& config);
/// `verdict` says where to look for a rate that fits.
void try_other_rates(RemedySearch& search, const MachineConfig& config, const Feasibility& verdict);

}  // namespace rasterlab
