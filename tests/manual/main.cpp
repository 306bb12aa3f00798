// Brings the generated pages up to date, or with --check names those that are not.
#include <fmt/format.h>

#include "files/output.hpp"
#include "manual/pages.hpp"
#include "pictures/picture.hpp"
#include "support/shell.hpp"

int main(int argc, char** argv) {
    using namespace rasterlab;
    const bool only_checks = argc > 1 && std::string_view(argv[1]) == "--check";
    Pictures pictures;
    std::map<std::string, std::string> files{{"docs/instructions.md", instructions_page(pictures)},
                                             {"docs/keys.md", keys_page()},
                                             {"docs/parts.md", parts_page()},
                                             {"docs/validation.md", validation_page()},
                                             {"host/share/rasterlab.1", man_page()}};
    for (const auto& [name, picture] : pictures) files[name] = encode_png(picture);

    int stale = 0;
    for (const auto& [name, bytes] : files) {
        const std::string path = project_path(name);
        // Another zlib may pack the same pixels differently.
        if (std::filesystem::exists(path) &&
            (pictures.contains(name)
                 ? parse_png(file_contents(path), name).colors == parse_png(bytes, name).colors
                 : file_contents(path) == bytes))
            continue;
        if (only_checks) {
            fmt::print("{} is out of date; run ./dev manual\n", name);
            ++stale;
        } else {
            std::filesystem::create_directories(std::filesystem::path(path).parent_path());
            write_file(path, bytes);
        }
    }
    return stale == 0 ? 0 : 1;
}
