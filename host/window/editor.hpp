#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace rasterlab {

/// The user's own text editor: that of VISUAL, or in a terminal that of EDITOR, or else the
/// desktop's.
class Editor {
public:
    /// Does not wait for it.
    void open(const std::string& path);
    /// Call this often. True once for each that could not start, or that has ended with an error.
    bool has_failed();

private:
    std::vector<pid_t> running_;
    bool failed_ = false;
};

}  // namespace rasterlab
