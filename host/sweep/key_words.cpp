#include "sweep/key_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "description/keys.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

using Phrase = std::pair<std::string_view, std::string_view>;

/// The keys whose own words would not do.
constexpr auto own_phrases = std::to_array<Phrase>({
    {"base", "Machine"},
    {"video.mode", "Video mode"},
    {"video.refresh_hz", "Refresh rate"},
    {"video.pixel_clock_mhz", "Pixel clock"},
    {"video.interlace", "Interlace"},
    {"video.aspect", "Width over height"},
    {"video.scale_x", "Times a pixel shows across"},
    {"video.scale_y", "Times a row shows"},
    {"framebuffer.planes", "Planes (bits a pixel)"},
    {"framebuffer.kind", "Kind of display"},
    {"framebuffer.layout", "Layout of pixels"},
    {"framebuffer.buffers", "Frame buffers"},
    {"framebuffer.depth_bits", "Z-buffer"},
    {"framebuffer.band_rows", "Rows in a band"},
    {"framebuffer.window_bits", "Window ID"},
    {"sprites.count", "Sprites"},
    {"sprites.per_line", "Sprites on a line"},
    {"memory.kind", "Kind of memory"},
    {"memory.bus_bits", "Bus width"},
    {"memory.fifo_words", "FIFO depth"},
    {"memory.row_words", "Memory row"},
    {"memory.burst_words", "Longest burst"},
    {"memory.refresh_us", "Time between refreshes"},
    {"memory.serial_ns", "Serial port's cycle"},
    {"memory.arbitration", "Arbitration"},
    {"memory.cas_clocks", "CAS latency"},
    {"memory.cas_ns", "Least CAS latency"},
    {"memory.max_clock_mhz", "The chip's highest clock"},
    {"memory.command_words", "The chip's burst length"},
    {"memory.overhead_clocks", "Overhead of a burst"},
    {"memory.max_burst_words", "The controller's longest burst"},
    {"memory.reads_in_flight", "Reads in flight"},
    {"host.mb_per_s", "Bandwidth that the host asks for"},
    {"host.pattern", "The host's addresses"},
    {"color.guns", "Guns"},
    {"color.lut", "Lookup tables"},
    {"dac.bits", "DAC width"},
    {"dac.max_mhz", "The DAC's highest clock"},
    {"rasterizer.engines_x", "Engines across"},
    {"rasterizer.engines_y", "Engines down"},
    {"rasterizer.fifo", "Primitives that can wait"},
    {"crt.kind", "Kind of screen"},
    {"crt.distance_cm", "Viewing distance"},
    {"crt.spot_lines", "Width of the beam (lines)"},
    {"crt.bandwidth_mhz", "Video amplifier's bandwidth"},
});

constexpr auto units = std::to_array<Phrase>({{"_hz", "Hz"},
                                              {"_khz", "kHz"},
                                              {"_mhz", "MHz"},
                                              {"_ns", "ns"},
                                              {"_us", "µs"},
                                              {"_cm", "cm"},
                                              {"_cd_m2", "cd/m²"},
                                              {"_kib", "KiB"},
                                              {"mb_per_s", "MB/s"},
                                              {"bits", "bits"},
                                              {"_bytes", "bytes"},
                                              {"_words", "words"},
                                              {"_clocks", "clocks"}});

constexpr auto spellings = std::to_array<Phrase>({{"framebuffer", "frame buffer"},
                                                  {"crt", "screen"},
                                                  {"layer1", "layer 1"},
                                                  {"layer2", "layer 2"},
                                                  {"layer3", "layer 3"},
                                                  {"sprites", "sprite"},
                                                  {"min", "lowest"},
                                                  {"max", "highest"},
                                                  {"setup", "set-up"},
                                                  {"dda", "DDA"}});

std::string spelled_out(std::string name) {
    std::ranges::replace(name, '.', '_');
    std::string words;
    for (const std::string_view word : split(name, '_')) {
        const auto* const spelling = std::ranges::find(spellings, word, &Phrase::first);
        words += words.empty() ? "" : " ";
        words += spelling != spellings.end() ? spelling->second : word;
    }
    words[0] = static_cast<char>(std::toupper(words[0]));
    return words;
}

/// A data sheet's symbol, such as tRCD, if the key's help begins with one.
std::string symbol_of(std::string_view key) {
    const std::string& help = find_key(key).help;
    const std::string symbol = help.substr(0, help.find(','));
    const bool is_symbol = symbol.find(' ') == std::string::npos && lowercase(symbol) != symbol;
    return is_symbol ? symbol : "";
}

}  // namespace

std::string key_in_words(std::string_view key) {
    const auto* const unit =
        std::ranges::find_if(units, [&](const Phrase& one) { return key.ends_with(one.first); });
    const bool has_unit = unit != units.end();
    const auto* const own = std::ranges::find(own_phrases, key, &Phrase::first);
    std::string words = own != own_phrases.end() ? std::string(own->second) : symbol_of(key);
    if (words.empty())
        words = spelled_out(
            std::string(key.substr(0, key.size() - (has_unit ? unit->first.size() : 0))));
    return has_unit ? fmt::format("{} ({})", words, unit->second) : words;
}

}  // namespace rasterlab
