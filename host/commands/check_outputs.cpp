#include <fmt/format.h>

#include <filesystem>

#include "commands/commands.hpp"
#include "files/output.hpp"
#include "support/text.hpp"

namespace rasterlab {

bool check_outputs(const std::vector<std::string>& outputs, bool json, const DiskFiles& inputs) {
    namespace fs = std::filesystem;
    std::error_code error;
    std::set<fs::path> taken;
    for (const std::string& output : outputs) {
        const bool standard = output == "-" || output == "/dev/stdout";
        if (output.empty() || (!standard && fs::is_other(output, error))) continue;
        if (standard && json)
            throw InputError(
                "--json needs standard output to itself; name a file for the other output");
        if (!taken.insert(standard ? "-" : fs::weakly_canonical(fs::absolute(output, error), error))
                 .second) {
            throw InputError(fmt::format("two outputs would both go to '{}'", output));
        }
        for (const std::string& input : inputs.paths()) {
            if (!standard && fs::equivalent(input, output, error))
                throw InputError({output},
                                 "this is one of the inputs, and would be lost; name another file");
        }
    }
    return taken.contains("-");
}

void warn_of_extension(std::string_view option, const std::string& path) {
    struct Format {
        std::string_view extensions;
        std::string_view options;  ///< that write it
        std::string_view advice;
    };
    constexpr std::array formats{
        Format{".png", "--png --crt-png", "--png writes a PNG"},
        Format{".vcd", "--vcd", "--vcd writes a waveform"},
        Format{".gif", "--gif", "--gif writes an animation"},
        Format{".mp4 .webm .mkv .avi", "",
               "--gif writes an animation, and --raw all frames, which ffmpeg can convert"},
        Format{".jpg .jpeg .bmp .tga .tif .tiff .webp .svg .ppm", "",
               "--png writes a picture, always as a PNG"},
        Format{".fst", "", "--vcd writes a waveform, which vcd2fst can convert"}};
    const std::string extension = lowercase(std::filesystem::path(path).extension().string());
    for (const Format& format : formats) {
        if (std::ranges::count(split_words(format.extensions), extension) > 0 &&
            std::ranges::count(split_words(format.options), option) == 0)
            complain(fmt::format("'{}' will not be a {} file, as {} does not write that; {}", path,
                                 extension, option, format.advice),
                     true);
    }
}

}  // namespace rasterlab
