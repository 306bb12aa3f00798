#pragma once

#include <fmt/format.h>

#include <map>

#include "support/diagnostic.hpp"

namespace rasterlab {

/// What a reader has to say about one file.
class Findings {
public:
    explicit Findings(std::string file_name) : file_name_(std::move(file_name)) {}

    [[nodiscard]] const std::string& file_name() const { return file_name_; }
    [[noreturn]] void fail(const std::string& message) const {
        throw InputError({file_name_}, message);
    }

    void warn(const std::string& message) { warn(message, {file_name_}, message); }
    /// Of each `kind` the first is spelt out, and the rest are counted.
    void warn(const std::string& kind, const Place& place, const std::string& message) {
        const auto [entry, is_new] = kinds_.try_emplace(kind, Kind{warnings_.size()});
        if (is_new) {
            warnings_.push_back({place, message, true});
        } else {
            ++entry->second.repeats;
        }
    }

    [[nodiscard]] std::vector<Diagnostic> warnings() const {
        std::vector<Diagnostic> all = warnings_;
        for (const auto& [name, kind] : kinds_) {
            if (kind.repeats > 0)
                all[kind.index].message += fmt::format(" (and {} more like it)", kind.repeats);
        }
        return all;
    }

private:
    struct Kind {
        std::size_t index;  ///< in `warnings_`
        int repeats = 0;
    };

    std::string file_name_;
    std::vector<Diagnostic> warnings_;
    std::map<std::string, Kind> kinds_;
};

}  // namespace rasterlab
