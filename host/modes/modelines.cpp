#include "modes/text_formats.hpp"

namespace rasterlab {
namespace {

/// Whether `text`, which is of `line`, holds a modeline, good or bad.
bool read_modeline(const TextLine& line, std::string_view text, ModeCollector& modes) {
    const auto quoted = split(text, '"');
    const std::string entry = mode_entry(quoted.size() > 2 ? quoted[1] : "");
    std::optional<NamedTiming> mode;
    try {
        mode = parse_modeline(text);
    } catch (const InputError& error) {
        modes.leave_out(line.place(), entry, error.cause());
        return true;
    }
    if (mode) {
        modes.add(line.place(), entry, [&] { return mode->timing; }, mode->name);
    } else if (line.first_word() == "modeline") {
        modes.leave_out(line.place(), entry, "it has no numbers");
    }
    return mode.has_value();
}

bool announces_modeline(std::string_view text) {
    const std::string lower = lowercase(text);
    return contains(lower, "modeline") || contains(lower, "-newmode");
}

}  // namespace

void read_modelines(TextLines lines, ModeCollector& modes) {
    for (const TextLine& line : lines) {
        const std::string_view text = trim(line.text());
        if (text.starts_with('#')) continue;
        if (announces_modeline(text)) {
            read_modeline(line, text, modes);
        } else if (contains(text, "\": ") && contains(text, " 0x")) {
            // Drivers and debugfs print the kernel's form under other words.
            const std::string_view from_name = text.substr(text.find('"'));
            if (split_words(from_name).size() == 13)
                read_modeline(line, "modeline " + std::string(from_name), modes);
        }
    }
}

void read_unmarked_modelines(TextLines lines, ModeCollector& modes) {
    // Behind `#` it is a comment, but as there is no other, that may have been root's prompt.
    for (const TextLine& line : lines) {
        const std::string_view text = trim(line.text());
        if (text.starts_with('#') && announces_modeline(text) &&
            read_modeline(line, text.substr(1), modes))
            modes.warn(line.place(), "this is read despite its '#', as there is no other mode");
    }
    if (!modes.untouched()) return;
    for (const TextLine& line : lines) {
        if (!trim(line.text()).starts_with('#')) read_modeline(line, line.text(), modes);
    }
}

}  // namespace rasterlab
