#include "runs/frame_files.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "files/input.hpp"
#include "files/output.hpp"
#include "pictures/frame_comparison.hpp"
#include "pictures/picture.hpp"

namespace rasterlab {
namespace {

constexpr std::string_view png_ending = ".png";

/// Nothing if there is no such file.
std::optional<Grid<Rgb>> read_expected_frame(const std::string& path) {
    std::error_code error;
    if (!path.starts_with(example_folder) && !std::filesystem::exists(path, error))
        return std::nullopt;
    return rgb_picture(parse_picture(read_file(path), path));
}

std::string difference_text(const Grid<Rgb>& frame, const Grid<Rgb>& expected,
                            const FrameComparison& comparison) {
    if (frame.bounds() != expected.bounds())
        return fmt::format("it is {}x{}, and the file is {}x{}", frame.width(), frame.height(),
                           expected.width(), expected.height());
    const Point at = comparison.first;
    return fmt::format("{} of {} pixels, the first at {}, {}: expected 0x{:06X}, got 0x{:06X}",
                       comparison.differing, frame.cells().size(), at.x, at.y, expected[at],
                       frame[at]);
}

}  // namespace

void FrameFiles::write(const std::string& path, const Grid<Rgb>& picture) const {
    namespace fs = std::filesystem;
    std::error_code error;
    if (path.starts_with(example_folder))
        throw InputError({path}, "a built-in example cannot be changed");
    for (const std::string& input :
         inputs_ != nullptr ? inputs_->paths() : std::set<std::string>()) {
        if (fs::equivalent(input, path, error))
            throw InputError({path},
                             "a program reads this file, and it would be lost; name another");
    }
    if (mode_ == Mode::update) fs::create_directories(fs::path(path).parent_path(), error);
    write_file(path, encode_png(picture));
}

/// Gives the end of a message.
std::string FrameFiles::show(const std::string& path, const Grid<Rgb>& frame,
                             const Grid<Rgb>* differences) const {
    if (mode_ != Mode::show) return {};
    const std::string stem = path.substr(0, path.size() - png_ending.size());
    try {
        write(stem + ".actual.png", frame);
        if (differences == nullptr) return fmt::format("; the frame is in '{}.actual.png'", stem);
        write(stem + ".diff.png", *differences);
        return fmt::format(
            "; the frame is in '{0}.actual.png', and '{0}.diff.png' has the differences in red",
            stem);
    } catch (const InputError& error) {
        return "; its pictures could not be written: " + error.cause();
    }
}

void FrameFiles::check(const Grid<Rgb>& frame, const std::string& name, const std::string& from) {
    if (!lowercase(name).ends_with(png_ending))
        throw Fault(fmt::format("expect_frame: the name of its file must end in {}, unlike '{}'",
                                png_ending, name));
    const std::string path = relative_to(name, from);
    try {
        std::error_code error;
        const bool is_first = settled_
                                  .insert(std::filesystem::weakly_canonical(
                                      std::filesystem::absolute(path, error), error))
                                  .second;
        const std::optional<Grid<Rgb>> expected = read_expected_frame(path);
        if (expected && expected->bounds() == frame.bounds() &&
            std::ranges::equal(expected->cells(), frame.cells()))
            return;
        if (mode_ == Mode::update && is_first) {
            write(path, frame);
            written_.push_back(path);
            return;
        }
        if (!expected)
            throw Fault(fmt::format("there is no '{}' yet; 'rasterlab test --update' writes it{}",
                                    path, show(path, frame, nullptr)));
        const FrameComparison comparison(frame, *expected);
        throw Fault(fmt::format(
            "the frame differs from '{}'{}: {}{}", path,
            mode_ == Mode::update ? ", which an earlier check needs as it is" : "",
            difference_text(frame, *expected, comparison), show(path, frame, &comparison.picture)));
    } catch (const InputError& error) {
        throw Fault(fmt::format("expect_frame: '{}': {}", path, error.cause()));
    }
}

FrameCheck frame_check_for_kit() {
    const char* update = std::getenv("RASTERLAB_UPDATE");
    const bool updates = update != nullptr && std::string_view(update) == "1";
    return [files = std::make_shared<FrameFiles>(updates ? FrameFiles::Mode::update
                                                         : FrameFiles::Mode::show)](
               const Grid<Rgb>& frame, const std::string& name, const std::string& from) {
        files->check(frame, name, from);
        for (const std::string& path : files->take_written()) notify("wrote " + path);
    };
}

}  // namespace rasterlab
