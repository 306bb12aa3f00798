#include "runs/project.hpp"

#include <sys/stat.h>

#include "controller/run_size.hpp"

namespace rasterlab {

Project::Project(const std::string& path, const MachineChoice& choice,
                 const InstructionSet& instructions)
    : instructions_(instructions) {
    load(path, choice);
}

Project::Stamps Project::stamps_of(const std::set<std::string>& paths) {
    Stamps stamps;
    for (const std::string& path : paths) {
        struct stat status{};
        if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) continue;
        stamps[path] = {static_cast<std::int64_t>(status.st_ino), status.st_size,
                        status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
    }
    return stamps;
}

void Project::load(const std::string& path, const MachineChoice& choice) {
    auto files = std::make_unique<DiskFiles>(files_.get());
    const auto watch = [&] {
        watched_.merge(files->paths());
        loaded_stamps_ = stamps_of(watched_);
    };
    try {
        const ProgramFile file(path, *files, instructions_);
        MachineConfig machine = choice.describe(*files, file.settings()).resolve();
        check_run_size(machine);
        program_ = file.assemble_for(machine);
        machine_ = std::move(machine);
        base_ = choice.base(file.settings());
    } catch (const InputError&) {
        watch();
        throw;
    }
    watched_.clear();
    watch();
    path_ = path;
    choice_ = choice;
    files_ = std::move(files);
}

bool Project::files_have_changed() {
    const Stamps now = stamps_of(watched_);
    const bool settled = std::exchange(last_seen_stamps_, now) == now;
    return settled && std::exchange(loaded_stamps_, now) != now;
}

}  // namespace rasterlab
