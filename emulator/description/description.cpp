#include "description/description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "description/chip_limits.hpp"
#include "description/conditions.hpp"
#include "description/conflicts.hpp"
#include "description/machine_file.hpp"
#include "description/own_steps.hpp"
#include "support/text.hpp"
#include "video/mode_advice.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {

Description::Description(ModeFileReader read_mode_file, FileReader read_file)
    : config_(initial_config()),
      read_mode_file_(std::move(read_mode_file)),
      read_file_(std::move(read_file)) {
    set_mode(config_.video.mode, {});
}

void Description::load_preset(std::string_view name) {
    std::vector<std::string> names;
    for (const EmbeddedFile& preset : presets()) {
        if (preset.name == lowercase(name)) {
            *this = Description(read_mode_file_, read_file_);
            load_file(preset.text, fmt::format("preset {}", preset.name));
            origins_.clear();  // a conflict is never the preset's fault
            return;
        }
        names.emplace_back(preset.name);
    }
    const std::string nearest = suggestion(name, names);
    throw InputError(
        fmt::format("unknown preset '{}'{}", name,
                    nearest.empty() ? "; 'rasterlab list machines' shows them all" : nearest));
}

void Description::load_base(const std::string& name) {
    load_base(name, {}, {});
}

void Description::load_base(const std::string& name, const Place& place, Chain chain) {
    const bool is_preset =
        std::ranges::find(presets(), lowercase(name), &EmbeddedFile::name) != presets().end();
    const std::optional<File> file =
        is_preset || !read_file_ ? std::nullopt : read_file_(name, place);
    if (!file) {
        load_preset(name);
        return;
    }
    auto again = std::ranges::find(chain, file->identity, &File::identity);
    if (again != chain.end()) {
        std::string circle;
        for (; again != chain.end(); ++again) circle += (*again)->name + " -> ";
        throw InputError(fmt::format("{}: a file cannot be its own base: {}{}",
                                     setting_text("base", name), circle, file->name));
    }
    if (chain.size() == max_nested_files) {
        throw InputError(fmt::format("{}: a machine may be made of at most {} files, from {} on",
                                     setting_text("base", name), max_nested_files,
                                     chain.front()->name));
    }
    chain.push_back(&*file);
    *this = Description(read_mode_file_, read_file_);
    load_file(file->text, file->name, chain);
}

void Description::load_file(std::string_view text, const std::string& file_name) {
    load_file(text, file_name, {});
}

void Description::load_file(std::string_view text, const std::string& file_name,
                            const Chain& chain) {
    std::vector<Diagnostic> errors;
    for (const FileEntry& entry : parse_machine_file(text, file_name)) {
        const Place* blamed = &entry.key_place;
        try {
            const Key* key = entry.key == "base" ? nullptr : &find_key(entry.key);
            blamed = &entry.value_place;
            if (!entry.value) {
                throw InputError(entry.key + " takes " +
                                 (key != nullptr && key->is_list()
                                      ? key->allowed
                                      : "one number, string, true or false"));
            }
            if (key == nullptr) {
                load_base(to_text(*entry.value), entry.value_place, chain);
            } else {
                set(*key, *entry.value, entry.value_place);
                origins_[key->name].is_in_file = true;
            }
        } catch (const InputError& error) {
            const InputError placed = error.at(*blamed);
            errors.insert(errors.end(), placed.diagnostics().begin(), placed.diagnostics().end());
        }
    }
    if (!errors.empty()) throw InputError(std::move(errors));
}

void Description::set_mode(const std::string& mode, const Place& place) {
    std::optional<VideoTiming> timing;
    try {
        timing = parse_mode(mode);
    } catch (const InputError& error) {
        throw InputError(fmt::format("video.mode = {}: {}", to_toml(mode), error.cause()));
    }
    if (!timing && !read_mode_file_)
        throw InputError(fmt::format("video.mode = {}: unknown mode", to_toml(mode)));
    config_.timing = timing ? *timing : read_mode_file_(mode, place);
    config_.video.mode = timing ? mode : mode_text(config_.timing);
}

void Description::set(const Key& key, const KeyValue& value, const Place& place) {
    try {
        if (key.name == "video.mode" && std::holds_alternative<std::string>(value)) {
            set_mode(std::get<std::string>(value), place);
        } else {
            key.set(config_, value);
        }
    } catch (const InputError& error) {
        throw error.at(place);
    }
    if (key.name == "memory.clock_mhz") board_has_clock_ = true;
    if (key.name == "memory.part") apply_part();
    if (key.name == "memory.kind") forget_inherited_part(place);
    if (key.name.starts_with("crt.min_") || key.name.starts_with("crt.max_")) monitor_ = {};
    replace_other_rate(key, place);
    origins_[key.name] = {place, ++assignments_};
}

/// A part wins over the preset and an earlier part, and loses to each key that its user has set.
/// The clock belongs to the board, so a part gives one only to a board that has none.
void Description::apply_part() {
    if (config_.memory.part.empty()) return;
    const auto set_unless_kept = [this](const Key& key, const KeyValue& value) {
        if (!is_given(key) && !(board_has_clock_ && key.name == "memory.clock_mhz"))
            key.set(config_, value);
    };
    for (const auto& [key, value] : std::exchange(before_part_, {})) set_unless_kept(*key, value);
    for (const auto& [key, value] : settings_of_part(config_.memory.part)) {
        before_part_.emplace_back(key, is_given(*key) ? key->initial : key->get(config_));
        set_unless_kept(*key, value);
    }
}

/// Another kind of memory than that of a preset or base is a change to it, not a contradiction.
void Description::forget_inherited_part(const Place& place) {
    const auto part = origins_.find("memory.part");
    const bool is_inherited = part == origins_.end() ||
                              (part->second.is_in_file && part->second.place.file != place.file);
    if (is_inherited && kind_of_part(config_.memory.part) != config_.memory.kind)
        config_.memory.part.clear();
}

/// Elsewhere later sources win, so it may surprise that an earlier file's keys win over a part.
std::string Description::keys_kept_from_part() const {
    const auto part = origins_.find("memory.part");
    if (part == origins_.end()) return {};
    std::vector<std::string> kept;
    for (const auto& [key, value] : settings_of_part(config_.memory.part)) {
        const auto origin = origins_.find(key->name);
        if (origin != origins_.end() && origin->second.is_in_file &&
            origin->second.order < part->second.order &&
            origin->second.place.file != part->second.place.file &&
            to_text(key->get(config_)) != to_text(value))
            kept.push_back(setting_of(config_, key->name));
    }
    if (kept.empty()) return {};
    return fmt::format("the keys of a machine file win over it: {}", fmt::join(kept, ", "));
}

void Description::follow_memory_kind(MemoryConfig& memory) const {
    if (memory.kind == MemoryKind::sram) memory.page_cycle = {};
    if (!needs::refresh.holds(config_)) memory.refresh_interval = {};
    if (memory.is_clocked() && memory.write_mask == WriteMask::bit &&
        !origins_.contains("memory.write_mask"))
        memory.write_mask = WriteMask::byte;
}

void Description::assign(std::string_view assignment, const Place& place) {
    const std::size_t equals = assignment.find('=');
    try {
        if (equals == std::string_view::npos) {
            throw InputError(fmt::format("expected KEY=VALUE, but got '{}'", assignment));
        }
        const Key& key = find_key(assignment.substr(0, equals));
        set(key, key.parse(assignment.substr(equals + 1)), place);
    } catch (const InputError& error) {
        throw error.at(place);
    }
}

void Description::connect(MonitorClaims monitor) {
    for (const std::string& assignment : monitor.range) assign(assignment);
    monitor_ = std::move(monitor);
}

Place Description::latest_place(const std::vector<std::string>& keys) const {
    Origin latest;
    for (const std::string& key : keys) {
        const auto found = origins_.find(key);
        if (found != origins_.end() && found->second.order > latest.order) latest = found->second;
    }
    return latest.place;
}

/// The clock and the field rate each decide the other, so the later key wins.
void Description::replace_other_rate(const Key& key, const Place& place) {
    VideoConfig& video = config_.video;
    if (video.refresh_hz == 0 || video.pixel_clock_mhz == 0) return;
    const bool rate_wins = key.name == "video.refresh_hz";
    const double lost = std::exchange(rate_wins ? video.pixel_clock_mhz : video.refresh_hz, 0);
    replaced_rates_.push_back({place,
                               fmt::format("{} replaces video.{} = {}", key.name,
                                           rate_wins ? "pixel_clock_mhz" : "refresh_hz", lost),
                               true});
}

VideoTiming Description::adjusted_timing() const {
    const VideoConfig& video = config_.video;
    VideoTiming timing = config_.timing;
    if (std::exchange(timing.origin.lacks_clock, false) && video.refresh_hz == 0 &&
        video.pixel_clock_mhz == 0)
        throw InputError(latest_place({"video.mode"}),
                         "the file of video.mode gives no pixel clock; add --set "
                         "video.pixel_clock_mhz=N, or --set video.refresh_hz=N");
    const char* key = "video.interlace";
    try {
        if (video.interlace != Interlace::as_mode)
            timing = timing.with_interlace(video.interlace == Interlace::on);
        key = "video.refresh_hz";
        if (video.refresh_hz != 0) timing = timing.at_field_rate(video.refresh_hz);
        key = "video.pixel_clock_mhz";
        if (video.pixel_clock_mhz != 0) {
            timing.pixel_clock = Frequency::from_mhz(video.pixel_clock_mhz);
            check_timing(timing);
        }
    } catch (const InputError& error) {
        throw InputError(
            latest_place({key}),
            fmt::format("{} = {}: {}", key, to_text(find_key(key).get(config_)), error.cause()));
    }
    if (video.aspect != 0) timing.aspect = video.aspect;
    timing.origin.changed =
        timing != config_.timing || timing.aspect_ratio() != config_.timing.aspect_ratio();
    return timing;
}

std::vector<Diagnostic> Description::advice() const {
    std::vector<Diagnostic> warnings = replaced_rates_;
    const auto advise = [&](const char* key, const std::string& text) {
        if (text.empty()) return;
        warnings.push_back(
            {latest_place({key}),
             fmt::format("{} = {}: {}", key, to_toml(find_key(key).get(config_)), text), true});
    };
    advise("video.mode", mode_advice(config_.video.mode, config_.timing));
    advise("video.pixel_clock_mhz", clock_unit_hint(config_.video.pixel_clock_mhz, config_.timing));
    advise("memory.part", keys_kept_from_part());
    if (needs::memory.holds(config_)) advise("memory.clock_mhz", clock_advice(config_.memory));
    return warnings;
}

std::vector<Diagnostic> Description::ignored_settings() const {
    std::vector<Diagnostic> warnings;
    for (const auto& [name, origin] : origins_) {
        if (origin.is_in_file) continue;
        if (const Key& key = find_key(name); !key.is_used_by(config_))
            warnings.push_back(
                {origin.place,
                 fmt::format("{} is ignored: it needs {}", name, key.needs.unmet_by(config_)),
                 true});
    }
    return warnings;
}

std::vector<Diagnostic> Description::warnings() const {
    std::vector<Diagnostic> warnings = advice();
    std::ranges::move(ignored_settings(), std::back_inserter(warnings));
    return warnings;
}

MachineConfig Description::resolve() const {
    MachineConfig config = config_;
    config.timing = adjusted_timing();
    follow_memory_kind(config.memory);
    monitor_.admit(config.timing, config.crt);
    try {
        config.timing = raster_of_samples(config.timing, config.video.samples);
    } catch (const InputError& error) {
        throw InputError(
            latest_place({"video.samples", "video.mode", "video.interlace"}),
            fmt::format("video.samples = {}: {}", config.video.samples, error.cause()));
    }
    std::vector<Diagnostic> errors;
    for (const Conflict& conflict : find_conflicts(config)) {
        errors.push_back({latest_place(conflict.keys), conflict.message});
    }
    if (!errors.empty()) throw InputError(std::move(errors));
    return config;
}

MachineConfig machine_with(const std::vector<std::string>& assignments, std::string_view preset) {
    Description description;
    description.load_preset(preset);
    for (const std::string& assignment : assignments) description.assign(assignment);
    return description.resolve();
}

std::string to_machine_file(const MachineConfig& config) {
    std::string text;
    std::string section;
    for (const Key& key : machine_keys()) {
        const std::size_t dot = key.name.rfind('.');
        if (section != key.name.substr(0, dot)) {
            section = key.name.substr(0, dot);
            text += fmt::format("{}[{}]\n", text.empty() ? "" : "\n", section);
        }
        text += fmt::format("{} = {}\n", key.name.substr(dot + 1), to_toml(key.get(config)));
    }
    if (!config.processor.own_cycles.empty()) text += fmt::format("\n[{}]\n", own_steps_section);
    for (const auto& [name, cycles] : config.processor.own_cycles)
        text += fmt::format("{} = {}\n", name, cycles);
    return text;
}

}  // namespace rasterlab
