#pragma once

#include "runs/job.hpp"
#include "runs/lesson.hpp"

namespace rasterlab {

/// All that a machine is put together from. A copy may go to another thread.
struct MachineRecipe {
    MachineChoice choice;
    std::vector<Setting> of_program;
    std::shared_ptr<DiskFiles> files;

    /// It must not outlive this. Throws InputError.
    [[nodiscard]] Description description() const {
        return choice.put_together(*files, of_program);
    }
};

/// A program assembled for a machine, and what it takes to do that again after a change.
/// A member that throws InputError leaves the program and machine as they were.
class Project {
public:
    /// `path`, here and in `load`, is a display list or a lesson. An empty one stands for the
    /// example that suits the machine.
    Project(const std::string& path, const MachineChoice& choice,
            const InstructionSet& instructions);

    [[nodiscard]] const std::string& path() const { return path_; }
    /// The path as it was given.
    [[nodiscard]] const std::string& request() const { return request_; }
    [[nodiscard]] const MachineChoice& choice() const { return recipe_.choice; }
    [[nodiscard]] const MachineRecipe& recipe() const { return recipe_; }
    [[nodiscard]] const std::optional<Lesson>& lesson() const { return lesson_; }
    /// The preset or file that the machine starts from.
    [[nodiscard]] const std::string& base() const { return base_; }
    [[nodiscard]] const MachineConfig& machine() const { return machine_; }
    [[nodiscard]] const std::shared_ptr<const Program>& program() const { return program_; }
    [[nodiscard]] const DiskFiles& files() const { return *recipe_.files; }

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
    MachineRecipe recipe_;
    std::optional<Lesson> lesson_;
    std::string base_;
    MachineConfig machine_;
    std::shared_ptr<const Program> program_;
    std::set<std::string> watched_;
    Stamps loaded_stamps_;
    Stamps last_seen_stamps_;
};

}  // namespace rasterlab
