#include "budget/remedies.hpp"

#include <fmt/format.h>

#include <set>

#include "budget/remedy_search.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t most_pairs = 6;

using Scope = RemedySearch::Scope;

/// Cheapest first.
std::vector<Remedy> single_changes(const Description& machine, Drawing drawing,
                                   RemedySearch::Goal goal, const Scope& scope) {
    const MachineConfig config = machine.resolve();
    RemedySearch search(machine, std::move(goal), scope);
    try_hardware_changes(search, config);
    try_picture_changes(search, config);
    try_mode_changes(search, config);
    if (scope.dearest >= Price::lesser_picture) {
        const Budget budget = compute_budget(config);
        try_other_rates(search, config, drawing == Drawing::idle ? budget : budget.while_drawing);
    }
    std::vector<Remedy> changes = search.take();
    std::ranges::stable_sort(changes, {}, &Remedy::price);
    return changes;
}

std::vector<Remedy> changes_that_mend(const Description& machine, Drawing drawing,
                                      const Scope& scope) {
    const auto goal = [drawing](const MachineConfig& config) {
        return meets_limits(config, drawing);
    };
    return single_changes(machine, drawing, goal, scope);
}

/// Those that mend some limit, and break no other.
std::vector<Remedy> changes_that_help(const Description& machine, Drawing drawing,
                                      const Scope& scope) {
    const std::vector<std::string_view> before = limits_broken_by(machine.resolve(), drawing);
    if (before.size() < 2) return {};
    const auto goal = [&](const MachineConfig& config) {
        const std::vector<std::string_view> after = limits_broken_by(config, drawing);
        return after.size() < before.size() &&
               std::ranges::all_of(
                   after,
                   [&](std::string_view name) { return std::ranges::count(before, name) != 0; });
    };
    return single_changes(machine, drawing, goal, scope);
}

bool share_a_key(const Remedy& one, const Remedy& other) {
    const auto key_of = [](const std::string& text) { return text.substr(0, text.find('=')); };
    return std::ranges::find_first_of(one.settings, other.settings, {}, key_of, key_of) !=
           one.settings.end();
}

/// `first` had to mend a limit alone, and beside `second` less of it may do.
Remedy least_pair(const Description& machine, Drawing drawing, const Remedy& first,
                  const Remedy& second) {
    const std::vector<Remedy> others =
        changes_that_mend(changed(machine, second.settings), drawing, {first.price, first.what});
    Remedy pair = !others.empty() && !share_a_key(others.front(), second) ? others.front() : first;
    pair.what = fmt::format("{} + {}", first.what, second.what);
    pair.settings.insert(pair.settings.end(), second.settings.begin(), second.settings.end());
    pair.price = std::max(pair.price, second.price);
    return pair;
}

/// The cheapest few.
std::vector<Remedy> pairs_that_mend(const Description& machine, Drawing drawing,
                                    const Scope& scope) {
    std::vector<Remedy> pairs;
    std::set<std::set<std::string>> kinds;
    for (const Remedy& first : changes_that_help(machine, drawing, scope)) {
        if (pairs.size() >= most_pairs && pairs[most_pairs - 1].price <= first.price) break;
        for (const Remedy& second :
             changes_that_mend(changed(machine, first.settings), drawing, scope)) {
            if (share_a_key(first, second) || !kinds.insert({first.what, second.what}).second)
                continue;
            pairs.push_back(least_pair(machine, drawing, first, second));
        }
        std::ranges::stable_sort(pairs, {}, &Remedy::price);
    }
    pairs.resize(std::min(pairs.size(), most_pairs));
    return pairs;
}

std::vector<Remedy> remedies_for(const Description& machine, Drawing drawing) {
    std::vector<Remedy> remedies = changes_that_mend(machine, drawing, {});
    if (remedies.empty() || remedies.front().price >= Price::parts) {
        Scope cheaper;
        if (!remedies.empty())
            cheaper.dearest = static_cast<Price>(static_cast<int>(remedies.front().price) - 1);
        const std::vector<Remedy> pairs = pairs_that_mend(machine, drawing, cheaper);
        remedies.insert(remedies.begin(), pairs.begin(), pairs.end());
    }
    for (Remedy& remedy : remedies) {
        const Budget budget = compute_budget(changed(machine, remedy.settings).resolve());
        remedy.free_share = budget.bus.free;
        remedy.holds_while_drawing = budget.while_drawing.feasible;
        remedy.is_tight = budget.is_ever_tight();
    }
    return remedies;
}

}  // namespace

std::vector<Remedy> find_remedies(const Description& machine) {
    const MachineConfig config = machine.resolve();
    const bool works_idle = meets_limits(config, Drawing::idle);
    if (works_idle && meets_limits(config, Drawing::flat_out)) return {};
    std::vector<Remedy> remedies = remedies_for(machine, Drawing::flat_out);
    return !remedies.empty() || works_idle ? remedies : remedies_for(machine, Drawing::idle);
}

}  // namespace rasterlab
