#include "waveforms/pins.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

using Candidates = std::vector<const DumpSignal*>;

std::string paths_of(const Candidates& candidates) {
    constexpr std::size_t most = 12;
    std::vector<std::string> paths;
    for (const DumpSignal* signal : std::span(candidates).first(std::min(most, candidates.size())))
        paths.push_back(signal->path());
    return fmt::format("{}{}", fmt::join(paths, ", "), candidates.size() > most ? ", ..." : "");
}

/// Keeps those of the lowest rank. Two names of one wire count once.
template <typename Rank>
Candidates best_of(const Candidates& all, const Rank& rank) {
    Candidates best;
    for (const DumpSignal* signal : all) {
        if (!best.empty() && rank(*signal) < rank(*best.front())) best.clear();
        if ((best.empty() || rank(*signal) == rank(*best.front())) &&
            std::ranges::count(best, signal->parts, &DumpSignal::parts) == 0)
            best.push_back(signal);
    }
    return best;
}

std::int64_t depth_of(const DumpSignal& signal) {
    return std::ranges::count(signal.path(), '.');
}

class PinFinder {
public:
    PinFinder(Pins& pins, const VcdHeader& header, const std::string& file_name)
        : pins_(pins), signals_(header.signals), place_{file_name} {}

    void take_named(PinRole role, const std::string& text) {
        settled_.push_back(role);
        if (text == "none") return;
        Pin pin;
        for (const std::string_view piece : split(text, ',')) {
            const Pin part = named_piece(role, trim(piece));
            pin.name += (pin.name.empty() ? "" : ",") + part.name;
            pin.parts.insert(pin.parts.begin(), part.parts.begin(), part.parts.end());
        }
        if (!role_allows_width(role, pin.width()))
            fail(fmt::format("--signal {}={}: that pin cannot have {}", role_name(role), text,
                             counted(pin.width(), "bit")));
        pins_.found[role] = pin;
    }

    /// The other pins of a port are looked for beside its `anchor`.
    void find_port(PinRole anchor, std::initializer_list<PinRole> needed,
                   std::initializer_list<PinRole> others) {
        anchor_role_ = anchor;
        if (!is_settled(anchor)) {
            take_one(anchor, best_of(named_for(anchor), [&](const DumpSignal& signal) {
                         const std::string family = pin_family(signal.name, anchor).value_or("");
                         return std::pair{depth_of(signal), !is_port_family(family, anchor)};
                     }));
        }
        if (!signal_of_.contains(anchor)) {
            std::erase_if(pins_.found, [&](const auto& pin) {
                return is_sdram_role(pin.first) == is_sdram_role(anchor);
            });
            return;
        }
        anchor_ = signal_of_.at(anchor);
        family_ = pin_family(anchor_->name, anchor).value_or("");
        for (const PinRole role : needed) {
            if (!is_settled(role)) take_one(role, beside_anchor(role));
            if (!pins_.found.contains(role))
                fail(
                    fmt::format("there is no {0} beside {1}; name it with --signal {0}=NAME, or "
                                "leave this port out with --signal {2}=none",
                                role_name(role), anchor_->path(), role_name(anchor)));
        }
        for (const PinRole role : others) {
            const bool has_gun = pins_.find(PinRole::red) != nullptr ||
                                 pins_.find(PinRole::green) != nullptr ||
                                 pins_.find(PinRole::blue) != nullptr;
            if (!is_settled(role) && (role != PinRole::rgb || !has_gun))
                take_one(role, beside_anchor(role));
        }
    }

    /// In any scope.
    [[nodiscard]] std::string candidates_for(PinRole role) const {
        const Candidates all = best_of(named_for(role), [](const DumpSignal&) { return 0; });
        return all.empty() ? "" : ". It could be " + paths_of(all);
    }

private:
    [[noreturn]] void fail(const std::string& message) const { throw InputError(place_, message); }
    [[nodiscard]] bool is_settled(PinRole role) const {
        return std::ranges::count(settled_, role) > 0;
    }

    Pin named_piece(PinRole role, std::string_view text) {
        const std::size_t open = text.ends_with(']') ? text.rfind('[') : std::string_view::npos;
        const std::string name = '.' + lowercase(text.substr(0, open));
        Candidates all;
        for (const DumpSignal& signal : signals_) {
            if (('.' + lowercase(signal.path())).ends_with(name)) all.push_back(&signal);
        }
        const Candidates best = best_of(all, depth_of);
        const std::string option = fmt::format("--signal {}={}", role_name(role), text);
        if (best.empty()) fail(option + ": the dump has no such wire");
        if (best.size() > 1)
            fail(fmt::format("{}: give more of its path: {}", option, paths_of(best)));
        const DumpSignal& signal = *best.front();
        signal_of_[role] = &signal;
        Pin pin{signal.path(), signal.parts};
        if (open == std::string_view::npos) return pin;
        const auto ends = split(text.substr(open + 1, text.size() - open - 2), ':');
        const auto position = [&](std::string_view end) {
            const auto bit = parse_integer(trim(end));
            if (!bit || *bit < std::min(signal.left, signal.right) ||
                *bit > std::max(signal.left, signal.right) || std::abs(*bit - signal.right) >= 64)
                fail(fmt::format("{}: it has the bits {} to {}, of which the lowest 64 can be read",
                                 option, signal.left, signal.right));
            return static_cast<int>(std::abs(*bit - signal.right));
        };
        const int high = position(ends.front());
        const int low = position(ends.back());
        if (high < low) fail(option + ": give the highest bit first");
        return {signal.path() + std::string(text.substr(open)),
                pin.bits(low, high - low + 1).parts};
    }

    [[nodiscard]] Candidates named_for(PinRole role) const {
        Candidates all;
        for (const DumpSignal& signal : signals_) {
            if (role_allows_width(role, signal.width()) && pin_family(signal.name, role))
                all.push_back(&signal);
        }
        return all;
    }

    /// A deeper signal of the same name, or one that goes with another sync, may come a clock
    /// earlier than the pin. So those are never taken.
    Candidates beside_anchor(PinRole role) {
        std::vector<std::string> other_families;
        for (const DumpSignal* other : named_for(anchor_role_)) {
            if (other->scope == anchor_->scope && other->parts != anchor_->parts)
                other_families.push_back(pin_family(other->name, anchor_role_).value_or(""));
        }
        const auto family_of = [&](const DumpSignal& signal) {
            return pin_family(signal.name, role).value_or("");
        };
        const auto may_belong = [&](const std::string& family) {
            if (family == family_) return true;
            // A DDR memory's clock is a multiple of the system's.
            if (role == PinRole::sdram_clock && family_.starts_with("ddr")) return false;
            if (family.empty() && is_sdram_role(role)) return role == PinRole::sdram_clock;
            return (family.empty() || is_port_family(family, role)) &&
                   (role == PinRole::clock || std::ranges::count(other_families, family) == 0);
        };
        Candidates all = named_for(role);
        std::erase_if(all, [&](const DumpSignal* signal) {
            return signal->scope != anchor_->scope || !may_belong(family_of(*signal));
        });
        return best_of(all, [&](const DumpSignal& signal) {
            const std::string name = lowercase(signal.name);
            const bool is_general = name == "clk" || name == "clock";
            return std::pair{is_general, family_of(signal) != family_};
        });
    }

    void take_one(PinRole role, const Candidates& best) {
        if (best.size() > 1)
            fail(fmt::format("several signals could be {0}: {1}; pick one with --signal {0}=NAME",
                             role_name(role), paths_of(best)));
        if (best.empty()) return;
        signal_of_[role] = best.front();
        pins_.found[role] = {best.front()->path(), best.front()->parts};
    }

    Pins& pins_;
    const std::vector<DumpSignal>& signals_;
    Place place_;
    std::vector<PinRole> settled_;  ///< by the user
    std::map<PinRole, const DumpSignal*> signal_of_;
    PinRole anchor_role_{};
    const DumpSignal* anchor_ = nullptr;
    std::string family_;
};

/// One bit is a white gun. Otherwise red is highest, and 8 and 16 bits are 3:3:2 and 5:6:5.
void split_rgb(Pins& pins, const std::string& file_name) {
    const auto node = pins.found.extract(PinRole::rgb);
    if (!node) return;
    const Pin& rgb = node.mapped();
    const int width = rgb.width();
    if (width % 3 != 0 && width != 1 && width != 8 && width != 16)
        throw InputError({file_name},
                         fmt::format("{} has {} bits, which are no usual red, green and blue; name "
                                     "each, as in --signal 'red={}[3:2]'",
                                     rgb.name, width, rgb.name));
    const int blue = width / 3;
    const int green = (width - blue + 1) / 2;
    const auto gun = [&](int low, int count) { return width == 1 ? rgb : rgb.bits(low, count); };
    pins.found[PinRole::red] = gun(blue + green, width - blue - green);
    pins.found[PinRole::green] = gun(blue, green);
    pins.found[PinRole::blue] = gun(0, blue);
}

}  // namespace

int Pin::width() const {
    return DumpSignal{{}, {}, parts}.width();
}

Pin Pin::bits(int low, int count) const {
    Pin pin{fmt::format("{}[{}:{}]", name, low + count - 1, low), {}};
    for (const SignalBits& part : parts) {
        const int from = std::max(0, low);
        const int end = std::min(part.width, low + count);
        if (from < end) pin.parts.push_back({part.code, part.low + from, end - from});
        low -= part.width;
    }
    return pin;
}

NamedPins::NamedPins(const std::vector<std::string>& assignments) {
    for (const std::string_view text : assignments) {
        const std::size_t equals = text.find('=');
        if (equals == std::string_view::npos || trim(text.substr(equals + 1)).empty())
            throw InputError(fmt::format("--signal takes ROLE=NAME, but got '{}'", text));
        names_[role_called(trim(text.substr(0, equals)))] = trim(text.substr(equals + 1));
    }
}

bool NamedPins::may_be_pin(std::string_view name) const {
    for (std::size_t role = 0; role < pin_roles; ++role) {
        if (pin_family(name, static_cast<PinRole>(role))) return true;
    }
    return std::ranges::any_of(names_, [&](const auto& named) {
        return lowercase(named.second).find(lowercase(name)) != std::string::npos;
    });
}

Pins::Pins(const VcdHeader& header, const NamedPins& named, const std::string& file_name) {
    using enum PinRole;
    PinFinder finder(*this, header, file_name);
    for (const auto& [role, name] : named.all()) finder.take_named(role, name);
    finder.find_port(hsync, {vsync}, {de, red, green, blue, rgb, clock});
    if (!has_video() && named.all().contains(clock) && !named.all().contains(sdram_clock))
        finder.take_named(sdram_clock, named.all().at(clock));
    finder.find_port(ras, {cas, we, ba, a}, {cs, cke, dq, sdram_clock});
    if (!has_video() && !has_sdram()) {
        throw InputError(
            {file_name},
            fmt::format("no signal has a usual name for hsync or for an SDRAM's ras; name the pins "
                        "with --signal ROLE=NAME. The dump begins with: {}",
                        header.first_paths.empty()
                            ? "no signal"
                            : fmt::format("{}", fmt::join(header.first_paths, ", "))));
    }
    split_rgb(*this, file_name);
    for (const PinRole gun : {red, green, blue}) {
        if (has_video() && !found.contains(gun) && !named.all().contains(gun))
            warnings.push_back(
                fmt::format("no pin beside hsync is for {0}, so {0} stays dark; name it with "
                            "--signal {0}=NAME{1}",
                            role_name(gun), finder.candidates_for(gun)));
    }
}

}  // namespace rasterlab
