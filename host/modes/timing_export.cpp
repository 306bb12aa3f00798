#include "modes/timing_export.hpp"

#include <fmt/format.h>

#include <limits>

#include "support/diagnostic.hpp"
#include "support/text.hpp"
#include "video/modeline.hpp"

namespace rasterlab {
namespace {

struct ExportedNumber {
    std::string name;
    std::string property;  ///< in a device tree; empty if that has none
    std::int64_t value;
    std::string_view note{};
    bool is_flag = false;
};

std::vector<ExportedNumber> numbers_of(const VideoTiming& timing) {
    std::vector<ExportedNumber> numbers{
        {"PIXEL_CLOCK_HZ", "clock-frequency", std::llround(timing.pixel_clock.hz())}};
    for (const bool across : {true, false}) {
        const Axis& axis = across ? timing.horizontal : timing.vertical;
        const std::string big = across ? "H_" : "V_";
        const std::string small = across ? "h" : "v";
        numbers.insert(numbers.end(), {{big + "ACTIVE", small + "active", axis.active,
                                        across ? "pixels" : "lines of a frame"},
                                       {big + "FRONT", small + "front-porch", axis.front},
                                       {big + "SYNC", small + "sync-len", axis.sync},
                                       {big + "BACK", small + "back-porch", axis.back},
                                       {big + "TOTAL", "", axis.total()},
                                       {big + "SYNC_POSITIVE", small + "sync-active",
                                        axis.sync_positive ? 1 : 0, "the level of the pulse"}});
    }
    if (timing.interlaced)
        numbers.push_back({"INTERLACED", "interlaced", 1, "a field has half of each count", true});
    if (timing.doublescan)
        numbers.push_back({"DOUBLESCAN", "doublescan", 1, "each line is sent twice", true});
    if (timing.vscan > 1)
        numbers.push_back(
            {"V_SCANS", "rasterlab,v-scans", timing.vscan, "each line is sent so many times"});
    if (timing.odd_line)
        numbers.push_back(
            {"V_EXTRA_LINE", "rasterlab,v-extra-line", 1, "one more, in the back porch", true});
    return numbers;
}

template <typename Statement>
std::string statements(const VideoTiming& timing, std::string_view comment,
                       const Statement& statement) {
    std::string text;
    for (const ExportedNumber& number : numbers_of(timing)) {
        const std::string code = statement(number);
        if (code.empty()) continue;
        text += number.note.empty() ? code + '\n'
                                    : fmt::format("{}  {} {}\n", code, comment, number.note);
    }
    return text;
}

bool fits_integer(const ExportedNumber& number) {
    return number.value <= std::numeric_limits<std::int32_t>::max();
}

}  // namespace

std::string export_timing(const VideoTiming& timing, std::string_view language) {
    const std::string title = short_name(timing) + ", from rasterlab";
    const std::string name = lowercase(language);
    if (name == "verilog")
        return fmt::format("// {}. Include this within a module.\n", title) +
               statements(timing, "//", [](const ExportedNumber& number) {
                   return fmt::format("localparam {} = {}{};", number.name,
                                      fits_integer(number) ? "" : "64'd", number.value);
               });
    if (name == "vhdl")
        return fmt::format("-- {}\npackage video_timing is\n{}end package video_timing;\n", title,
                           statements(timing, "--", [](const ExportedNumber& number) {
                               return fmt::format("    constant {} : {} := {}{};", number.name,
                                                  fits_integer(number) ? "natural" : "real",
                                                  number.value, fits_integer(number) ? "" : ".0");
                           }));
    if (name == "c")
        return fmt::format("// {}\n", title) +
               statements(timing, "//", [](const ExportedNumber& number) {
                   return fmt::format("#define VIDEO_{} {}", number.name, number.value);
               });
    if (name == "devicetree")
        return fmt::format(
            "// {}. Put this within the panel's node.\npanel-timing {{\n{}}};\n", title,
            statements(timing, "//", [](const ExportedNumber& number) -> std::string {
                if (number.property.empty()) return {};
                return fmt::format("\t{}{};", number.property,
                                   number.is_flag ? "" : fmt::format(" = <{}>", number.value));
            }));
    throw InputError(
        fmt::format("unknown language '{}'; there are verilog, vhdl, c and devicetree{}", language,
                    suggestion(name, {"verilog", "vhdl", "devicetree"})));
}

}  // namespace rasterlab
