#include "description/own_steps.hpp"

#include <fmt/format.h>

#include <mutex>

#include "description/key_rows.hpp"
#include "support/text.hpp"

namespace rasterlab {

bool is_step_name(std::string_view name) {
    return !name.empty() && is_letter(name.front()) && name == lowercase(name) &&
           std::ranges::all_of(name,
                               [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
}

const Key& own_step_key(const std::string& name) {
    // Rows of the table that are made on demand, and never change.
    static std::mutex mutex;
    static std::map<std::string, Key> keys;
    const std::scoped_lock lock(mutex);
    if (const auto known = keys.find(name); known != keys.end()) return known->second;
    return keys[name] = key_at<int>(
               fmt::format("{}.{}", own_steps_section, name),
               [name](MachineConfig& config) -> int& { return config.processor.own_cycles[name]; },
               0, domains::whole(0, max_step_cycles), "cycles for a step of your own firmware");
}

}  // namespace rasterlab
