#include "description/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "description/key_hints.hpp"
#include "description/key_rows.hpp"
#include "description/own_steps.hpp"
#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

std::vector<Key> all_keys() {
    std::vector<Key> keys;
    add_picture_keys(keys);
    add_source_keys(keys);
    add_layer_keys(keys);
    add_memory_keys(keys);
    add_color_keys(keys);
    add_processor_keys(keys);
    add_rasterizer_keys(keys);
    add_crt_keys(keys);
    return keys;
}

/// What follows the refusal of a value, if the slip can be told.
std::string hint_for(const Key& key, const KeyValue& value) {
    if (key.is_list()) return "; " + key.fault_in_list(value);
    const std::string text = to_text(value);
    if (text.find("..") != std::string::npos && key.name != "video.mode")
        return "; a range to vary is written FROM:TO:STEP";
    if (has_decimal_comma(text)) return "; write a decimal point, not a decimal comma";
    if (std::holds_alternative<std::string>(value) && domains::as_number(key.initial)) {
        if (parse_real(text)) return "; leave out the quotes";
        const std::size_t unit = text.find_first_not_of("0123456789.");
        const bool has_unit =
            unit != 0 && unit != std::string::npos && (is_letter(text[unit]) || text[unit] == ' ');
        if (has_unit) return "; leave out the unit, which is in the key's name";
    }
    const std::string nearest = suggestion(text, key.choices);
    return nearest.empty() && key.name == "memory.kind" ? "; " + key.help : nearest;
}

}  // namespace

std::string to_text(const KeyValue& value) {
    return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

std::string to_toml(const KeyValue& value) {
    const auto* text = std::get_if<std::string>(&value);
    if (text == nullptr) return to_text(value);
    std::string quoted = "\"";
    for (const char c : *text) {
        if (c == '"' || c == '\\') quoted += '\\';
        quoted += c >= 0 && c < ' ' ? ' ' : c;
    }
    return quoted + '"';
}

std::string setting_text(std::string_view key, const KeyValue& value) {
    constexpr std::size_t longest = 100;
    const std::string text = to_toml(value);
    if (text.size() <= longest) return fmt::format("{} = {}", key, text);
    const std::size_t end = std::min(text.rfind(' ', longest / 2), longest / 2);
    return fmt::format("{} = {} ...\"", key, text.substr(0, end));
}

std::string_view Condition::unmet_by(const MachineConfig& config) const {
    if (within != nullptr && !within->unmet_by(config).empty()) return within->unmet_by(config);
    return holds == nullptr || holds(config) ? std::string_view{} : text;
}

void Key::set(MachineConfig& config, const KeyValue& value) const {
    if (try_set(config, value)) return;
    throw InputError(fmt::format("{}: must be {}{}", setting_text(name, value), allowed,
                                 hint_for(*this, value)));
}

KeyValue Key::parse(std::string_view text) const {
    text = trim(text);
    const bool quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"' &&
                        std::ranges::count(text, '"') == 2;
    if (quoted) return std::string(text.substr(1, text.size() - 2));
    if (name == "video.mode") return std::string(text);
    if (const auto count = parse_integer(text)) return *count;
    if (const auto number = parse_real(text)) return *number;
    const std::string word = lowercase(text);
    if (word == "true" || word == "false") return word == "true";
    return std::string(text);
}

std::span<const Key> machine_keys() {
    static const std::vector<Key> keys = all_keys();
    return keys;
}

MachineConfig initial_config() {
    MachineConfig config;
    for (const Key& key : machine_keys()) key.set(config, key.initial);
    return config;
}

const Key& find_key(std::string_view name) {
    const std::string wanted = lowercase(trim(name));
    const auto keys = machine_keys();
    if (const auto found = std::ranges::find(keys, wanted, &Key::name); found != keys.end())
        return *found;
    if (const std::string prefix = fmt::format("{}.", own_steps_section);
        wanted.starts_with(prefix) && is_step_name(wanted.substr(prefix.size())))
        return own_step_key(wanted.substr(prefix.size()));
    if (wanted == "base")
        throw InputError(
            "'base' is for machine files and --vary; elsewhere choose a preset with -m");
    const std::string nearest = key_hint(wanted);
    throw InputError(
        fmt::format("unknown key '{}'{}", name,
                    nearest.empty() ? "; 'rasterlab list keys' shows them all" : nearest));
}

std::string setting_of(const MachineConfig& config, std::string_view key) {
    return setting_text(key, find_key(key).get(config));
}

}  // namespace rasterlab
