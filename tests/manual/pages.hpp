// The parts of the manual that are written from the program's own tables.
#pragma once

#include <map>
#include <string>

#include "color/dac.hpp"
#include "support/grid.hpp"

namespace rasterlab {

/// By path from the project's top folder.
using Pictures = std::map<std::string, Grid<Rgb>>;

std::string instructions_page(Pictures& pictures);
std::string keys_page();
std::string parts_page();
std::string validation_page();
std::string man_page();

inline std::string page_heading(const std::string& title) {
    return "<!-- Written by ./dev manual; do not edit. -->\n# " + title + "\n\n";
}

/// `text` with each `from` replaced.
inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

}  // namespace rasterlab
