#include "guide/controls.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text_format.hpp"
#include "support/text.hpp"
#include "video/modeline.hpp"

namespace rasterlab {
namespace {

/// A table can be longer, but real machines with more planes divide them among the guns.
constexpr int most_indexed_planes = 12;

void unset(MachineChoice& choice, std::string_view key) {
    std::erase_if(choice.settings,
                  [&](std::string_view setting) { return key_in(setting) == key; });
}

/// The settings that must go with that one.
std::vector<std::string> followers(const MachineConfig& machine, const std::string& key,
                                   const std::string& value) {
    std::vector<std::string> settings;
    if (key == "video.mode") {
        if (machine.video.refresh_hz != 0) settings.emplace_back("video.refresh_hz=0");
        if (machine.video.pixel_clock_mhz != 0) settings.emplace_back("video.pixel_clock_mhz=0");
        if (machine.video.interlace != Interlace::as_mode)
            settings.emplace_back("video.interlace=auto");
    }
    if (key == "framebuffer.split_banks" && value == "true")
        settings.emplace_back("framebuffer.buffers=2");
    if (key == "framebuffer.planes" && parse_integer(value) > most_indexed_planes &&
        machine.color.lut == LutKind::indexed)
        settings.emplace_back(machine.color.guns == 3 ? "color.lut=per-gun" : "color.lut=none");
    if (key == "memory.fifo_words" && parse_integer(value).value_or(0) > 0 &&
        parse_integer(value) < machine.memory.burst_words)
        settings.push_back("memory.burst_words=" + value);
    // These two have no control until they are used.
    if (key == "memory.arbitration" && value == "slots" && machine.memory.slots.empty())
        settings.emplace_back("memory.slots=0");
    if (key == "rasterizer.engines_x" && parse_integer(value) > 1 && machine.draws_in_bands())
        settings.emplace_back("rasterizer.lock_step=true");
    return settings;
}

}  // namespace

std::vector<Control> first_controls(const MachineConfig& machine) {
    const VideoTiming timing = machine.mode();
    const auto value = [&](const char* key) { return to_text(find_key(key).get(machine)); };
    std::vector<Control> controls{
        {"mode",
         "video.mode",
         short_name(timing),
         "The size of the picture and its timing. More pixels need more memory, and a faster one.",
         {"vga:320x200@70", "vga:320x240@60", "vga:720x400@70", "640x400@85", "640x480@60",
          "640x480@75", "800x600@60", "1024x768@60", "1024x768i@87", "1280x720@60", "1280x1024@60",
          "1600x1200@60", "1920x1080i@60", "1920x1080@60", "ntsc", "pal"}},
        {"refresh rate, Hz",
         "video.refresh_hz",
         std::to_string(std::lround(timing.field_hz())),
         "How many times a second the beam goes down the screen. A low rate flickers, and a high "
         "one needs a faster memory.",
         {},
         10,
         160},
        {"interlace", "video.interlace", to_text(timing.interlaced),
         "Each pass of the beam shows only every second row. That halves the bandwidth for a "
         "refresh rate, but thin lines flicker."},
        {"planes",
         "framebuffer.planes",
         value("framebuffer.planes"),
         "The bits of each pixel. Each further plane doubles the colours, and adds to what the "
         "display must read.",
         {},
         1,
         32},
        {"buffers",
         "framebuffer.buffers",
         value("framebuffer.buffers"),
         "With two, a program can draw in a hidden buffer while the other is on show. That cures "
         "tearing.",
         {"1", "2", "3"}},
        {"memory", "memory.kind", value("memory.kind"),
         "The kind of chips. Video RAM (vram) has a second port for the display. In all others, "
         "the display and drawing share one port, and the display needs a FIFO.",
         find_key("memory.kind").choices},
        {"bus width, bits",
         "memory.bus_bits",
         value("memory.bus_bits"),
         "The bits in a word, which the memory moves at once. A wider bus gives more bandwidth.",
         {"4", "8", "16", "32", "64", "128", "256"}},
        {"FIFO, words",
         "memory.fifo_words",
         value("memory.fifo_words"),
         "The queue that feeds the beam while the display waits for the memory. If it runs empty, "
         "pixels come late: underflow.",
         {"1", "2", "4", "8", "16", "32", "64", "128", "256", "512", "1024", "2048"}}};
    std::erase_if(controls, [&](const Control& control) {
        return !find_key(control.key).is_used_by(machine);
    });
    return controls;
}

std::string control_help(const Control& control) {
    return fmt::format("{}\nIts key is {}.", control.help, control.key);
}

std::string_view key_in(std::string_view setting) {
    return trim(setting.substr(0, setting.find('=')));
}

std::string key_help(const Key& key) {
    return fmt::format(
        "{}: {}\nIt takes {}.{}", key.name, key.help, key.allowed,
        key.needs.text.empty() ? "" : fmt::format("\nIt counts only with {}.", key.needs.text));
}

std::vector<Remedy> remedies_for(const MachineRecipe& recipe) {
    try {
        return find_remedies(recipe.description());
    } catch (const InputError&) {
        return {};  // loading them again will say why
    }
}

std::string remedy_help(const Remedy& remedy) {
    return fmt::format("Sets {}. Then {} of the memory's time is free for drawing.{}{}",
                       fmt::join(remedy.settings, " and "), percent(remedy.free_share),
                       remedy.holds_while_drawing ? "" : " It holds only with drawing idle.",
                       remedy.is_tight ? " It is tight." : "");
}

MachineChoice with_settings(MachineChoice choice, const std::vector<std::string>& settings) {
    for (const std::string& setting : settings) {
        unset(choice, key_in(setting));
        choice.settings.push_back(setting);
    }
    return choice;
}

MachineChoice with_key(MachineChoice choice, const MachineConfig& machine, const std::string& key,
                       const std::string& value) {
    // Of a kind and a part, the one that was chosen last holds.
    const std::string kind = to_text(find_key("memory.kind").get(machine));
    if (key == "memory.kind" && value != kind) unset(choice, "memory.part");
    if (key == "memory.part") unset(choice, "memory.kind");
    if (key == "memory.part" && value.empty()) choice.settings.push_back("memory.kind=" + kind);
    // The table that many planes took away comes back with few.
    if (key == "framebuffer.planes" && machine.framebuffer.planes > most_indexed_planes &&
        parse_integer(value) <= most_indexed_planes)
        unset(choice, "color.lut");
    std::vector<std::string> settings = followers(machine, key, value);
    settings.insert(settings.begin(), key + '=' + value);
    return with_settings(std::move(choice), settings);
}

}  // namespace rasterlab
