#include "description/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <optional>

#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// What a key may hold: its description, and the conversions from and to a `KeyValue`.
template <typename T>
struct Domain {
    std::string allowed;
    std::function<std::optional<T>(const KeyValue&)> read;
    std::function<KeyValue(const T&)> write;
    std::vector<std::string> choices{};
};

std::optional<double> as_number(const KeyValue& value) {
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
    if (const auto* real = std::get_if<double>(&value)) return *real;
    return std::nullopt;
}

Domain<int> whole_where(std::string allowed, const std::function<bool(int)>& accept) {
    return {std::move(allowed),
            [=](const KeyValue& value) -> std::optional<int> {
                const auto number = as_number(value);
                if (!number || !(std::abs(*number) < 2e9) || *number != std::floor(*number))
                    return std::nullopt;
                const auto count = static_cast<int>(*number);
                return accept(count) ? std::optional(count) : std::nullopt;
            },
            [](int count) { return KeyValue{std::int64_t{count}}; }};
}

Domain<int> whole(int low, int high) {
    return whole_where(fmt::format("a whole number from {} to {}", low, high),
                       [=](int n) { return n >= low && n <= high; });
}

Domain<int> power_of_two(int high) {
    return whole_where(fmt::format("a power of two from 1 to {}", high), [=](int n) {
        return n >= 1 && n <= high && std::has_single_bit(static_cast<unsigned>(n));
    });
}

enum class Zero : std::uint8_t { refused, allowed };

Domain<double> real(double low, double high, Zero zero = Zero::refused) {
    return {
        fmt::format("{}a number from {} to {}", zero == Zero::allowed ? "0, or " : "", low, high),
        [=](const KeyValue& value) -> std::optional<double> {
            const auto number = as_number(value);
            const bool ok = number && ((*number >= low && *number <= high) ||
                                       (zero == Zero::allowed && *number == 0));
            return ok ? number : std::nullopt;
        },
        [](double number) { return KeyValue{number}; }};
}

/// Also reads "16:9".
Domain<double> ratio(const Domain<double>& range) {
    return {range.allowed + ", or W:H",
            [=](const KeyValue& value) {
                const std::string text = to_text(value);
                const auto sides = split(text, ':');
                if (sides.size() != 2) return range.read(value);
                const double across = parse_real(trim(sides[0])).value_or(0);
                const double down = parse_real(trim(sides[1])).value_or(0);
                return across > 0 && down > 0 ? range.read(across / down) : std::nullopt;
            },
            range.write};
}

Domain<Duration> time_in(Duration unit, const Domain<double>& range) {
    const auto picoseconds = static_cast<double>(unit.count());
    return {range.allowed,
            [=](const KeyValue& value) -> std::optional<Duration> {
                const auto number = range.read(value);
                if (!number) return std::nullopt;
                return Duration{std::llround(*number * picoseconds)};
            },
            [=](Duration time) { return KeyValue{share(time, unit)}; }};
}

/// `names` are in the order of the enumeration.
template <typename Enum>
Domain<Enum> one_of(const std::vector<std::string>& names) {
    return {fmt::format("one of {}", fmt::join(names, ", ")),
            [=](const KeyValue& value) -> std::optional<Enum> {
                const auto found = std::ranges::find(names, lowercase(to_text(value)));
                if (found == names.end()) return std::nullopt;
                return static_cast<Enum>(found - names.begin());
            },
            [=](Enum choice) { return KeyValue{names[static_cast<std::size_t>(choice)]}; }, names};
}

template <typename T>
Domain<T> any(std::string allowed) {
    return {std::move(allowed),
            [](const KeyValue& value) {
                const T* held = std::get_if<T>(&value);
                return held != nullptr ? std::optional(*held) : std::nullopt;
            },
            [](const T& held) { return KeyValue{held}; }};
}

template <typename T>
Key key_at(std::string name, const std::function<T&(MachineConfig&)>& member,
           const Domain<T>& domain, std::string help) {
    return {std::move(name),
            domain.allowed,
            std::move(help),
            domain.choices,
            [=](MachineConfig config) { return domain.write(member(config)); },
            [=](MachineConfig& config, const KeyValue& value) {
                const std::optional<T> checked = domain.read(value);
                if (checked) member(config) = *checked;
                return checked.has_value();
            }};
}

/// Adds the keys of one `[section]`.
template <typename Section>
auto section(std::vector<Key>& keys, const char* prefix, Section MachineConfig::* part) {
    return [=, &keys]<typename T>(const char* name, T Section::* member, const Domain<T>& domain,
                                  const char* help) {
        keys.push_back(key_at<T>(
            fmt::format("{}.{}", prefix, name),
            [=](MachineConfig& config) -> T& { return config.*part.*member; }, domain, help));
    };
}

void add_picture_keys(std::vector<Key>& keys) {
    const auto video = section(keys, "video", &MachineConfig::video);
    video("mode", &VideoConfig::mode, any<std::string>("a mode, in quotes"), "the video mode");
    video("refresh_hz", &VideoConfig::refresh_hz, real(min_field_hz, max_field_hz, Zero::allowed),
          "if not 0, scales the pixel clock to this field rate");
    video("pixel_clock_mhz", &VideoConfig::pixel_clock_mhz,
          real(0.001, max_pixel_clock_hz / 1e6, Zero::allowed),
          "if not 0, replaces the pixel clock; the rates follow");
    video("interlace", &VideoConfig::interlace, one_of<Interlace>({"auto", "false", "true"}),
          "changes the mode's scan, and keeps its field rate");
    video("aspect", &VideoConfig::aspect, ratio(real(0.1, 10, Zero::allowed)),
          "if not 0, the picture's width over its height");
    using F = FramebufferConfig;
    const auto buffer = section(keys, "framebuffer", &MachineConfig::framebuffer);
    buffer("planes", &F::planes, whole(1, 32), "bits a pixel");
    buffer("layout", &F::layout, one_of<Layout>({"packed", "planar", "parallel"}),
           "how pixels lie in words");
    buffer("buffers", &F::buffers, whole(1, 2), "2 for double buffering");
    buffer("split_banks", &F::split_banks, any<bool>("true or false"),
           "the hidden buffer has a bus of its own");
    buffer("offscreen_rows", &F::offscreen_rows, whole(0, max_raster_side),
           "rows below the picture, in each buffer");
}

void add_memory_keys(std::vector<Key>& keys) {
    using M = MemoryConfig;
    constexpr Duration ns = std::chrono::nanoseconds{1};
    const auto memory = section(keys, "memory", &MachineConfig::memory);
    memory("kind", &M::kind, one_of<MemoryKind>({"vram", "dram"}),
           "whether the display has a serial port");
    memory("bus_bits", &M::bus_bits, power_of_two(256), "width of a word");
    memory("cycle_ns", &M::cycle, time_in(ns, real(0.1, 1e6)),
           "an access to a closed row: the full cycle, not the access time");
    memory("page_cycle_ns", &M::page_cycle, time_in(ns, real(0.1, 1e6, Zero::allowed)),
           "an access to the open row; 0 for no page mode");
    memory("row_words", &M::row_words, whole(1, 1 << 20), "words in a memory row");
    memory("refresh_us", &M::refresh_interval, time_in(1000 * ns, real(0.01, 1e6, Zero::allowed)),
           "time between refresh cycles; 0 for static RAM");
    memory("write_mask", &M::write_mask, one_of<WriteMask>({"bit", "byte", "none"}),
           "the least that a write can spare");
    memory("block_write", &M::block_write, whole(1, 256), "words that one solid write covers");
    memory("serial_ns", &M::serial_cycle, time_in(ns, real(0.1, 1e6)),
           "VRAM: the serial port's shortest cycle");
    memory("serial_banks", &M::serial_banks, whole(1, 256),
           "VRAM: banks that take turns in the pixel stream");
    memory("fifo_words", &M::fifo_words, whole(1, 1 << 24),
           "DRAM: depth of the display's FIFO, per plane if planar");
    memory("arbitration", &M::arbitration,
           one_of<Arbitration>({"steal", "interleave", "blanking", "processor"}),
           "how display and drawing share the port");
}

void add_color_keys(std::vector<Key>& keys) {
    const auto color = section(keys, "color", &MachineConfig::color);
    color("guns", &ColorConfig::guns, whole_where("1 or 3", [](int n) { return n == 1 || n == 3; }),
          "1 for a grey-level monitor");
    color("lut", &ColorConfig::lut, one_of<LutKind>({"indexed", "per-gun", "none"}),
          "the lookup tables");
    const auto dac = section(keys, "dac", &MachineConfig::dac);
    dac("bits", &DacConfig::bits, whole(1, 12), "width of the DAC and of a table entry, per gun");
    dac("max_mhz", &DacConfig::max_mhz, real(0.001, 1e5), "the DAC's highest pixel clock");
}

void add_processor_keys(std::vector<Key>& keys) {
    const auto processor = section(keys, "processor", &MachineConfig::processor);
    processor("clock_mhz", &ProcessorConfig::clock_mhz, real(0.01, 10000),
              "the display processor's clock");
    processor("blit_words", &ProcessorConfig::blit_words, whole(1, 65536),
              "words that a blit reads before it writes");
    constexpr std::array<std::pair<const char*, const char*>, step_kinds> steps{{
        {"decode", "a word of the display list"},
        {"arithmetic", "an addition, logical operation, move or jump"},
        {"multiply", "a multiplication"},
        {"divide", "a division"},
        {"line_setup", "starting a line or curve"},
        {"line_pixel", "a step of Bresenham's line"},
        {"dda_pixel", "a step of the DDA"},
        {"double_step", "a decision that yields two pixels"},
        {"blend_pixel", "mixing two colours"},
        {"circle_pixel", "a pixel of a circle or arc"},
        {"ellipse_pixel", "a pixel of an ellipse"},
        {"bezier_step", "a round of forward differences"},
        {"span_setup", "starting a span"},
        {"edge_setup", "the slope of a polygon's edge"},
        {"edge_step", "moving an edge down a row"},
        {"sort_step", "a comparison in a sort"},
        {"test_pixel", "testing whether a pixel is in a region"},
        {"stack", "a push or a pop"},
        {"glyph_setup", "placing a character or mask"},
        {"table_write", "an entry of the lookup table"},
    }};
    for (std::size_t i = 0; i < steps.size(); ++i) {
        // Decoding always takes time, so that no loop can stop the clock.
        const int least = static_cast<Step>(i) == Step::decode ? 1 : 0;
        keys.push_back(key_at<int>(
            fmt::format("processor.cycles.{}", steps[i].first),
            [i](MachineConfig& config) -> int& { return config.processor.cycles[i]; },
            whole(least, 1000), fmt::format("cycles for {}", steps[i].second)));
    }
}

void add_crt_keys(std::vector<Key>& keys) {
    using C = CrtConfig;
    const auto crt = section(keys, "crt", &MachineConfig::crt);
    crt("phosphor", &C::phosphor, one_of<PhosphorKind>({"p22", "p1", "p3", "p4", "p31", "p39"}),
        "sets the decay, and the colour of a one-gun tube");
    crt("gamma", &C::gamma, real(1, 4), "light is voltage to this power");
    constexpr std::array guns{"red", "green", "blue"};
    for (std::size_t i = 0; i < guns.size(); ++i) {
        keys.push_back(key_at<double>(
            fmt::format("crt.gamma_{}", guns[i]),
            [i](MachineConfig& config) -> double& { return config.crt.gun_gamma[i]; },
            real(1, 4, Zero::allowed), "if not 0, this gun's own gamma"));
    }
    crt("luminance_cd_m2", &C::luminance_cd_m2, real(0.1, 10000), "mean luminance of white");
    crt("diagonal_cm", &C::diagonal_cm, real(1, 1000), "size of the picture");
    crt("distance_cm", &C::distance_cm, real(10, 10000), "from the eye to the tube");
    crt("mask", &C::mask, one_of<MaskKind>({"grille", "shadow", "none"}), "of a three-gun tube");
    crt("spot_lines", &C::spot_lines, real(0.2, 3),
        "width of the beam at half its peak, in line pitches");
    const Domain<double> rate = real(0.001, 1e6, Zero::allowed);
    crt("bandwidth_mhz", &C::bandwidth_mhz, rate, "the video amplifier's -3 dB point; 0 for ideal");
    crt("min_line_khz", &C::min_line_khz, rate, "lowest line rate; 0 for any");
    crt("max_line_khz", &C::max_line_khz, rate, "highest line rate; 0 for any");
    crt("min_field_hz", &C::min_field_hz, rate, "lowest field rate; 0 for any");
    crt("max_field_hz", &C::max_field_hz, rate, "highest field rate; 0 for any");
}

std::vector<Key> all_keys() {
    std::vector<Key> keys;
    add_picture_keys(keys);
    add_memory_keys(keys);
    add_color_keys(keys);
    add_processor_keys(keys);
    add_crt_keys(keys);
    return keys;
}

}  // namespace

std::string to_text(const KeyValue& value) {
    return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

std::string to_toml(const KeyValue& value) {
    const auto* text = std::get_if<std::string>(&value);
    if (text == nullptr) return to_text(value);
    std::string quoted = "\"";
    for (const char c : *text) {
        if (c == '"' || c == '\\') quoted += '\\';
        quoted += c >= 0 && c < ' ' ? ' ' : c;
    }
    return quoted + '"';
}

void Key::set(MachineConfig& config, const KeyValue& value) const {
    if (try_set(config, value)) return;
    const std::string text = to_text(value);
    std::string hint = suggestion(text, choices);
    if (has_decimal_comma(text)) hint = "; write a decimal point, not a decimal comma";
    if (text.find("..") != std::string::npos && name != "video.mode")
        hint = "; a range to vary is written FROM:TO:STEP";
    if (name == "memory.kind" && lowercase(text) == "sram")
        hint = "; static RAM is dram with refresh_us = 0 and page_cycle_ns = 0";
    throw InputError(fmt::format("{} = {}: must be {}{}", name, to_toml(value), allowed, hint));
}

KeyValue Key::parse(std::string_view text) const {
    text = trim(text);
    const bool quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"' &&
                        std::ranges::count(text, '"') == 2;
    if (quoted) return std::string(text.substr(1, text.size() - 2));
    if (name == "video.mode") return std::string(text);
    if (const auto count = parse_integer(text)) return *count;
    if (const auto number = parse_real(text)) return *number;
    const std::string word = lowercase(text);
    if (word == "true" || word == "false") return word == "true";
    return std::string(text);
}

std::span<const Key> machine_keys() {
    static const std::vector<Key> keys = all_keys();
    return keys;
}

const Key& find_key(std::string_view name) {
    const std::string wanted = lowercase(trim(name));
    const auto keys = machine_keys();
    if (const auto found = std::ranges::find(keys, wanted, &Key::name); found != keys.end())
        return *found;
    std::vector<std::string> candidates;
    for (const Key& key : keys) {
        // The right name in the wrong section, or in none, is nearer than any misspelling.
        if (key.name.ends_with("." + wanted.substr(wanted.rfind('.') + 1))) {
            throw InputError(fmt::format("unknown key '{}'; did you mean '{}'?", name, key.name));
        }
        candidates.push_back(key.name);
    }
    if (wanted == "base")
        throw InputError(
            "'base' is for machine files and --vary; elsewhere choose a preset with -m");
    const std::string nearest = suggestion(wanted, candidates);
    throw InputError(
        fmt::format("unknown key '{}'{}", name,
                    nearest.empty() ? "; 'rasterlab list keys' shows them all" : nearest));
}

}  // namespace rasterlab
