#include <fmt/format.h>

#include "manual/pages.hpp"
#include "support/shell.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

std::string roff(std::string_view text) {
    return replaced(replaced(std::string(trim(text)), "-", "\\-"), "'", "\\(aq");
}

/// From its `--help`, where an option's text follows two blanks or has a line of its own.
std::string command_section(const std::string& command) {
    const std::string help = Scratch().run("rasterlab " + command + " --help").out;
    const auto lines = split(help, '\n');
    std::string text =
        fmt::format(".SS {}\n{}.\n", roff(lines[1].substr(lines[1].find(' '))), roff(lines[0]));
    for (const std::string_view line : lines) {
        if (!line.starts_with("  ") || line.find("--help") != std::string_view::npos) continue;
        const std::size_t gap = std::min(line.find("  ", 2), line.size());
        if (gap > 2) text += fmt::format(".TP\n.B {}\n", roff(line.substr(0, gap)));
        if (gap < line.size()) text += roff(line.substr(gap)) + ".\n";
    }
    return text;
}

}  // namespace

std::string man_page() {
    std::string page = R"(.\" Written by ./dev manual; do not edit.
.TH RASTERLAB 1 "" rasterlab "User Commands"
.SH NAME
rasterlab \- simulate raster display hardware and its firmware
.SH SYNOPSIS
.B rasterlab
.I COMMAND
.RI [ OPTIONS ]
.SH DESCRIPTION
Models a frame buffer, its memory, scan\-out, lookup tables, a DAC and a CRT,
beside a display processor, and shows where every memory cycle goes.
As a file, \- is the standard stream. In the window, F1 lists the keys.
.SH COMMANDS
)";
    for (const char* command :
         {"run", "budget", "sweep", "measure", "export", "asm", "disasm", "test", "list"})
        page += command_section(command);
    return page + R"(.SH EXIT STATUS
0 when done; 1 when a test, \-\-strict, \-\-expect or the running program failed; 2 for bad usage or input.
.SH EXAMPLES
.EX
rasterlab run
rasterlab budget \-\-mode 1024x768@60 \-\-set memory.kind=dram
rasterlab sweep \-\-vary video.refresh_hz=50:120:10 \-\-plot free.svg
.EE
.SH FILES
Under the prefix of the installation, the manual is in
.I share/doc/rasterlab
and example programs are in
.IR share/rasterlab/examples .
)";
}

}  // namespace rasterlab
