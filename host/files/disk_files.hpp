#pragma once

#include <map>
#include <mutex>
#include <set>

#include "support/diagnostic.hpp"

namespace rasterlab {

/// The files that a command reads. Several threads may use it at once.
class DiskFiles {
public:
    /// A pipe can be read only once, so what `earlier` got from one is taken over.
    explicit DiskFiles(const DiskFiles* earlier = nullptr);

    /// Like `read_file`, and noted in `paths`.
    std::string read_bytes(const std::string& path);
    std::string read_text(const std::string& path);
    /// For one that is read in another way.
    void note(const std::string& path);
    /// All that were asked for, whether they exist or not.
    [[nodiscard]] std::set<std::string> paths() const;

    /// Prints a warning about what was read, unless the same one has been printed before.
    void warn(const Place& place, const std::string& message);

private:
    mutable std::mutex mutex_;
    std::set<std::string> paths_;
    std::set<std::string> warnings_;
    std::map<std::string, std::string> streams_;
};

}  // namespace rasterlab
