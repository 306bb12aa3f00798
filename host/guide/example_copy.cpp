#include "guide/example_copy.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "files/examples.hpp"
#include "files/input.hpp"
#include "files/output.hpp"

namespace rasterlab {
namespace {

void add_files_named_in(std::string_view text, std::set<std::string>& names) {
    for (const EmbeddedFile& file : example_files()) {
        if (text.find(fmt::format("\"{}\"", file.name)) != std::string::npos &&
            names.emplace(file.name).second)
            add_files_named_in(file.text, names);
    }
}

/// `wanted`, or else that with the first free number.
std::filesystem::path make_new_folder(const std::filesystem::path& wanted) {
    for (int number = 1;; ++number) {
        std::filesystem::path folder = wanted;
        if (number > 1) folder += fmt::format("-{}", number);
        std::error_code error;
        if (std::filesystem::create_directory(folder, error)) return folder;
        if (error && error != std::errc::file_exists)
            throw InputError({folder.string()}, "cannot make this folder: " + error.message());
    }
}

}  // namespace

std::set<std::string> examples_named_in(std::string_view text) {
    std::set<std::string> names;
    add_files_named_in(text, names);
    return names;
}

std::string copy_example(const std::string& path, const std::string& parent) {
    const std::filesystem::path name = std::filesystem::path(path).filename();
    std::set<std::string> names = examples_named_in(read_file(example_path(name.string())));
    names.insert(name.string());
    const std::filesystem::path folder = make_new_folder(parent / name.stem());
    for (const std::string& file : names)
        write_file((folder / file).string(), read_file(example_path(file)));
    return (folder / name).string();
}

}  // namespace rasterlab
