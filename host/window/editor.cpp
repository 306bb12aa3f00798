#include "window/editor.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

namespace rasterlab {

void Editor::open(const std::string& path) {
    // The variables may hold options, so the shell splits them. The path stays one word. The
    // editor writes to standard error, as our own output may be a report.
    std::array<std::string, 5> words{
        "sh", "-c", R"([ -t 0 ] || unset EDITOR; exec ${VISUAL:-${EDITOR:-xdg-open}} "$1" >&2)",
        "sh", path};
    std::vector<char*> arguments(words.size() + 1);  // the last stays null
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    pid_t child = 0;
    if (posix_spawn(&child, "/bin/sh", nullptr, nullptr, arguments.data(), environ) == 0) {
        running_.push_back(child);
    } else {
        failed_ = true;
    }
}

bool Editor::has_failed() {
    std::erase_if(running_, [&](pid_t child) {
        int status = 0;
        if (waitpid(child, &status, WNOHANG) == 0) return false;
        failed_ = failed_ || status != 0;
        return true;
    });
    return std::exchange(failed_, false);
}

}  // namespace rasterlab
