// The picture files of `expect_frame`.
#pragma once

#include "files/disk_files.hpp"
#include "program/frame_check.hpp"

namespace rasterlab {

class FrameFiles {
public:
    /// What to do about a frame that differs from its file, or has none.
    enum class Mode : std::uint8_t {
        fail,
        show,    ///< also write NAME.actual.png and NAME.diff.png
        update,  ///< write the file
    };

    /// No file that `inputs` has read is ever written. It may be null, or must outlive this.
    explicit FrameFiles(Mode mode, const DiskFiles* inputs = nullptr)
        : mode_(mode), inputs_(inputs) {}

    /// As a `FrameCheck`.
    void check(const Grid<Rgb>& frame, const std::string& name, const std::string& from);
    /// The files that `update` has written since the last call.
    std::vector<std::string> take_written() { return std::exchange(written_, {}); }

private:
    void write(const std::string& path, const Grid<Rgb>& picture) const;
    [[nodiscard]] std::string show(const std::string& path, const Grid<Rgb>& frame,
                                   const Grid<Rgb>* differences) const;

    Mode mode_;
    const DiskFiles* inputs_;
    std::set<std::string> settled_;  ///< by an earlier check, so they are not updated again
    std::vector<std::string> written_;
};

}  // namespace rasterlab
