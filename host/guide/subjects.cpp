#include "guide/subjects.hpp"

#include <algorithm>

#include "description/description.hpp"
#include "files/examples.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// `names` has spaces between them, and each lacks the `extension`.
std::vector<EmbeddedFile> files_named(std::string_view names, std::span<const EmbeddedFile> files,
                                      std::string_view extension = "") {
    std::vector<EmbeddedFile> found;
    for (const std::string_view name : split_words(names)) {
        const std::string whole = std::string(name).append(extension);
        const auto file = std::ranges::find(files, whole, &EmbeddedFile::name);
        if (file == files.end()) throw std::logic_error(whole + " is not built in");
        found.push_back(*file);
    }
    return found;
}

}  // namespace

const std::vector<Subject>& presets_by_subject() {
    const auto named = [](std::string_view names) { return files_named(names, presets()); };
    static const std::vector<Subject> subjects{
        {"Planes and colours",
         named(
             "default one-plane three-grey three-grey-lut three-color full-color full-color-lut")},
        {"Television and stereo", named("tv-525 tv-625 stereo")},
        {"Home computers and consoles",
         named("mda cga-text vga mac-plus amiga-ocs v9938 console n64")},
        {"FPGAs and microcontrollers", named("fpga qvga fpga-sdram fpga-ddr3 stm32f429 esp32-s3")},
        {"Graphics processors", named("upd7220 tms34020 i860 workstation")},
        {"Parallel rasterizers", named("pixel-cache stellar-gs2000 sgi-gtx slam pixel-planes-4 "
                                       "pixel-planes-5 scan-line nasa-ii")}};
    return subjects;
}

const std::vector<Subject>& examples_by_subject() {
    const auto named = [](std::string_view names) {
        return files_named(names, example_files(), ".dl");
    };
    static const std::vector<Subject> subjects{
        {"To begin with", named("demo first pens tested")},
        {"Colour", named("color-cycling raster-bars dither antialiasing")},
        {"Time and the beam", named("tearing costs fill-race workload moons")},
        {"Text, sprites and layers", named("terminal text-mode sprites windows skyline")},
        {"Games", named("pong paint cavern runner")},
        {"Three dimensions", named("cube torus gears triangles shards stereo")}};
    return subjects;
}

const std::vector<EmbeddedFile>& lesson_files() {
    static const std::vector<EmbeddedFile> lessons = files_named(
        "planes table flicker interlace memory fifo tearing costs", example_files(), ".lesson");
    return lessons;
}

std::string_view lesson_after(std::string_view name) {
    const std::vector<EmbeddedFile>& lessons = lesson_files();
    const auto lesson = std::ranges::find(lessons, name, &EmbeddedFile::name);
    return lessons.end() - lesson > 1 ? lesson[1].name : "";
}

}  // namespace rasterlab
