#pragma once

#include "runs/job.hpp"

namespace rasterlab {

/// A program assembled for a machine, and what it takes to do that again after a change.
/// A member that throws InputError leaves the program and machine as they were.
class Project {
public:
    /// An empty `path`, here and in `load`, stands for the example that suits the machine.
    Project(const std::string& path, const MachineChoice& choice,
            const InstructionSet& instructions);

    [[nodiscard]] const std::string& path() const { return path_; }
    /// The path as it was given.
    [[nodiscard]] const std::string& request() const { return request_; }
    [[nodiscard]] const MachineChoice& choice() const { return choice_; }
    /// The preset or file that the machine starts from.
    [[nodiscard]] const std::string& base() const { return base_; }
    [[nodiscard]] const MachineConfig& machine() const { return machine_; }
    [[nodiscard]] const std::shared_ptr<const Program>& program() const { return program_; }
    [[nodiscard]] const DiskFiles& files() const { return *files_; }

    /// Reads all files afresh.
    void load(const std::string& path, const MachineChoice& choice);
    /// Whether a file that the last `load` asked for, successful or not, has changed since. Each
    /// change is reported once, and only when the file has been left alone from one call to the
    /// next.
    bool files_have_changed();

private:
    /// A file that is saved by renaming has a new inode.
    using Stamps = std::map<std::string, std::array<std::int64_t, 4>>;

    static Stamps stamps_of(const std::set<std::string>& paths);

    const InstructionSet& instructions_;
    std::string request_;
    std::string path_;
    MachineChoice choice_;
    std::string base_;
    MachineConfig machine_;
    std::shared_ptr<const Program> program_;
    std::unique_ptr<DiskFiles> files_;
    std::set<std::string> watched_;
    Stamps loaded_stamps_;
    Stamps last_seen_stamps_;
};

}  // namespace rasterlab
