#include "description/key_hints.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <optional>

#include "description/keys.hpp"
#include "support/edit_distance.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// Nearest first.
enum class Likeness : std::uint8_t { name, name_elsewhere, quantity, spelling, beginning };

struct KeyName {
    explicit KeyName(std::string_view dotted)
        : section(dotted.substr(0, dotted.find('.') == std::string::npos ? 0 : dotted.rfind('.'))),
          name(dotted.substr(dotted.rfind('.') + 1)) {}

    std::string_view section;
    std::string_view name;
};

bool is_slip_for(std::string_view typed, std::string_view meant) {
    const std::size_t slips = std::max<std::size_t>(1, meant.size() / 4);
    return typed.size() <= meant.size() + slips && edit_distance(typed, meant) <= slips;
}

/// With another unit or none, or by the data sheet's symbol, with which a key's help begins.
bool names_same_quantity(std::string_view typed, const Key& key) {
    if (typed.starts_with("t_")) typed.remove_prefix(2);
    const auto is_about = [&](const std::string& stem) {
        return typed == stem || typed.starts_with(stem + '_');
    };
    const std::string_view name = KeyName(key.name).name;
    for (const std::string_view unit :
         {"_ns", "_us", "_clocks", "_hz", "_mhz", "_words", "_bits", "_kib"}) {
        if (name.ends_with(unit) && is_about(std::string(name, 0, name.size() - unit.size())))
            return true;
    }
    return is_about(lowercase(key.help.substr(0, key.help.find(','))));
}

std::optional<Likeness> likeness(const KeyName& typed, const Key& key) {
    const KeyName meant(key.name);
    const bool in_section =
        meant.section.starts_with(typed.section) || is_slip_for(typed.section, meant.section);
    if (typed.name == meant.name && in_section) return Likeness::name;
    // The keys of layers and sprites have everyday names, which say nothing of what was meant.
    if (typed.name == meant.name && !meant.section.starts_with("layer") &&
        meant.section != "sprites")
        return Likeness::name_elsewhere;
    if (!in_section) return std::nullopt;
    if (names_same_quantity(typed.name, key)) return Likeness::quantity;
    if (is_slip_for(typed.name, meant.name)) return Likeness::spelling;
    if (typed.name.size() >= 3 && meant.name.starts_with(typed.name)) return Likeness::beginning;
    return std::nullopt;
}

}  // namespace

std::string key_hint(std::string_view name) {
    constexpr std::size_t most_offered = 3;
    std::map<Likeness, std::vector<std::string_view>> alike;
    for (const Key& key : machine_keys()) {
        // An underscore for the dot, as in "memory_kind".
        if (name.size() == key.name.size() && name.find('.') == std::string_view::npos &&
            edit_distance(name, key.name) == 1)
            alike[Likeness::name].push_back(key.name);
        if (const auto how = likeness(KeyName(name), key)) alike[*how].push_back(key.name);
    }
    if (alike.empty()) return {};
    auto& [how, nearest] = *alike.begin();
    // Where each layer has a key of that name, the picture's comes first.
    if (nearest.size() > most_offered && how <= Likeness::name_elsewhere) nearest.resize(1);
    if (nearest.size() > most_offered) return {};
    return fmt::format("; did you mean '{}'?", fmt::join(nearest, "' or '"));
}

}  // namespace rasterlab
