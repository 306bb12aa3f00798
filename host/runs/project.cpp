#include "runs/project.hpp"

#include <sys/stat.h>

#include "controller/run_size.hpp"
#include "runs/demo.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

MachineConfig machine_for_demo(const MachineChoice& choice, DiskFiles& files,
                               const InstructionSet& instructions) {
    return choice.put_together(files, ProgramFile(demo_path(), files, instructions).settings())
        .resolve();
}

}  // namespace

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
    auto files = std::make_shared<DiskFiles>(recipe_.files.get());
    const auto watch = [&] {
        watched_.merge(files->paths());
        loaded_stamps_ = stamps_of(watched_);
    };
    std::string chosen = path;
    std::optional<Lesson> lesson;
    std::vector<Setting> settings;
    try {
        if (lowercase(path).ends_with(lesson_extension)) {
            lesson = parse_lesson(files->read_text(path), path);
            chosen = lesson->program;
        }
        if (path.empty()) chosen = example_for(machine_for_demo(choice, *files, instructions_));
        const ProgramFile file(chosen, *files, instructions_);
        // An example that was chosen for the machine takes it as it is.
        if (!path.empty() || chosen == demo_path()) settings = file.settings();
        if (lesson) std::ranges::copy(lesson->settings, std::back_inserter(settings));
        MachineConfig machine = choice.describe(*files, settings).resolve();
        check_run_size(machine);
        program_ = file.assemble_for(machine);
        machine_ = std::move(machine);
        base_ = choice.base(settings);
    } catch (const InputError&) {
        watch();
        throw;
    }
    watched_.clear();
    watch();
    request_ = path;
    path_ = std::move(chosen);
    recipe_ = {choice, std::move(settings), std::move(files)};
    lesson_ = std::move(lesson);
}

bool Project::files_have_changed() {
    const Stamps now = stamps_of(watched_);
    const bool settled = std::exchange(last_seen_stamps_, now) == now;
    return settled && std::exchange(loaded_stamps_, now) != now;
}

}  // namespace rasterlab
