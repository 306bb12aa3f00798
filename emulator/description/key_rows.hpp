// Makes the rows of the table of keys: name, member, default, what is allowed, help and, unless
// all machines use the key, its condition.
#pragma once

#include "description/conditions.hpp"
#include "description/key_domains.hpp"

namespace rasterlab {

template <typename T>
Key key_at(std::string name, const std::function<T&(MachineConfig&)>& member, const T& initial,
           const domains::Domain<T>& domain, std::string help, Condition condition = {}) {
    return {std::move(name),
            domain.allowed,
            std::move(help),
            domain.choices,
            domain.write(initial),
            [=](MachineConfig config) { return domain.write(member(config)); },
            [=](MachineConfig& config, const KeyValue& value) {
                const std::optional<T> checked = domain.read(value);
                if (checked) member(config) = *checked;
                return checked.has_value();
            },
            condition,
            domain.fault_in_list};
}

/// Adds the keys of one `[section]`. `of_all` is the condition of the rows that give none.
template <typename Section>
auto section(std::vector<Key>& keys, const char* prefix, Section MachineConfig::* part,
             Condition of_all = {}) {
    return [=, &keys]<typename T>(
               const char* name, T Section::* member, const std::type_identity_t<T>& initial,
               const domains::Domain<T>& domain, const char* help, Condition condition = {}) {
        keys.push_back(key_at<T>(
            fmt::format("{}.{}", prefix, name),
            [=](MachineConfig& config) -> T& { return config.*part.*member; }, initial, domain,
            help, condition.holds != nullptr ? condition : of_all));
    };
}

void add_picture_keys(std::vector<Key>& keys);
void add_source_keys(std::vector<Key>& keys);
void add_layer_keys(std::vector<Key>& keys);
void add_memory_keys(std::vector<Key>& keys);
void add_color_keys(std::vector<Key>& keys);
void add_processor_keys(std::vector<Key>& keys);
void add_rasterizer_keys(std::vector<Key>& keys);
void add_crt_keys(std::vector<Key>& keys);

}  // namespace rasterlab
