#include "budget/remedies.hpp"

#include <fmt/format.h>

#include <set>

#include "budget/remedy_search.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t most_pairs = 6;

/// Cheapest first.
std::vector<Remedy> single_changes(const Description& machine, Drawing drawing,
                                   RemedySearch::Goal goal) {
    const MachineConfig config = machine.resolve();
    const Budget budget = compute_budget(config);
    RemedySearch search(machine, std::move(goal));
    try_hardware_changes(search, config);
    try_picture_changes(search, config);
    try_mode_changes(search, config, drawing == Drawing::idle ? budget : budget.while_drawing);
    std::vector<Remedy> changes = search.take();
    std::ranges::stable_sort(changes, {}, &Remedy::price);
    return changes;
}

std::vector<Remedy> changes_that_mend(const Description& machine, Drawing drawing) {
    return single_changes(machine, drawing, [drawing](const MachineConfig& config) {
        return meets_limits(config, drawing);
    });
}

/// Those that mend some limit, and break no other.
std::vector<Remedy> changes_that_help(const Description& machine, Drawing drawing) {
    const std::vector<std::string_view> before = limits_broken_by(machine.resolve(), drawing);
    if (before.size() < 2) return {};
    return single_changes(machine, drawing, [&](const MachineConfig& config) {
        const std::vector<std::string_view> after = limits_broken_by(config, drawing);
        return after.size() < before.size() &&
               std::ranges::all_of(
                   after,
                   [&](std::string_view name) { return std::ranges::count(before, name) != 0; });
    });
}

bool share_a_key(const Remedy& one, const Remedy& other) {
    const auto key_of = [](const std::string& text) { return text.substr(0, text.find('=')); };
    return std::ranges::find_first_of(one.settings, other.settings, {}, key_of, key_of) !=
           one.settings.end();
}

/// The cheapest pairs of changes, of kinds other than `singles`, which are enough alone.
std::vector<Remedy> pairs_that_mend(const Description& machine, Drawing drawing,
                                    const std::vector<Remedy>& singles) {
    const auto is_enough = [&](const Remedy& change) {
        return std::ranges::count(singles, change.what, &Remedy::what) != 0;
    };
    std::vector<Remedy> pairs;
    std::set<std::set<std::string>> kinds;
    for (const Remedy& first : changes_that_help(machine, drawing)) {
        if (is_enough(first)) continue;
        if (pairs.size() >= most_pairs && pairs[most_pairs - 1].price <= first.price) break;
        for (const Remedy& second : changes_that_mend(changed(machine, first.settings), drawing)) {
            if (is_enough(second) || share_a_key(first, second) ||
                !kinds.insert({first.what, second.what}).second)
                continue;
            Remedy& pair = pairs.emplace_back(first);
            pair.what = fmt::format("{} and {}", first.what, second.what);
            pair.settings.insert(pair.settings.end(), second.settings.begin(),
                                 second.settings.end());
            pair.price = std::max(first.price, second.price);
        }
        std::ranges::stable_sort(pairs, {}, &Remedy::price);
    }
    pairs.resize(std::min(pairs.size(), most_pairs));
    return pairs;
}

std::vector<Remedy> remedies_for(const Description& machine, Drawing drawing) {
    std::vector<Remedy> remedies = changes_that_mend(machine, drawing);
    if (remedies.empty() || remedies.front().price >= Price::lesser_picture) {
        std::ranges::copy(pairs_that_mend(machine, drawing, remedies),
                          std::back_inserter(remedies));
        std::ranges::stable_sort(remedies, {}, &Remedy::price);
    }
    for (Remedy& remedy : remedies) {
        const Budget budget = compute_budget(changed(machine, remedy.settings).resolve());
        remedy.free_share = budget.bus.free;
        remedy.holds_while_drawing = budget.while_drawing.feasible;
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
