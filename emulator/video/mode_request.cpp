#include "video/mode_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "support/diagnostic.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// The formats that go by their height alone.
struct EverydayFormat {
    int width, height;
    double usual_hz;
};
constexpr auto everyday_formats = std::to_array<EverydayFormat>({{720, 240, 60},
                                                                 {720, 288, 50},
                                                                 {720, 480, 60},
                                                                 {720, 576, 50},
                                                                 {1280, 720, 60},
                                                                 {1920, 1080, 60},
                                                                 {2560, 1440, 60},
                                                                 {3840, 2160, 60},
                                                                 {7680, 4320, 60}});

/// Removes the character from the front of `text`, with the spaces after it, if it is there.
bool take_mark(std::string_view& text, char mark) {
    if (!text.starts_with(mark)) return false;
    text = trim(text.substr(1));
    return true;
}

std::optional<std::int64_t> take_count(std::string_view& text) {
    const std::size_t length = std::min(text.find_first_not_of("0123456789"), text.size());
    const auto count = parse_integer(text.substr(0, length));
    text = trim(text.substr(length));
    return count;
}

std::optional<double> parse_rate(std::string_view text) {
    if (text.ends_with("hz")) text = trim(text.substr(0, text.size() - 2));
    if (has_decimal_comma(text)) {
        throw InputError(
            fmt::format("the rate '{}' has a decimal comma; write it with a point", text));
    }
    return parse_real(text);
}

}  // namespace

std::optional<SpeltRequest> parse_request(std::string_view text) {
    using Spelling = SpeltRequest::Spelling;
    auto width = take_count(text);
    const bool has_width = take_mark(text, 'x');
    const auto height = has_width ? take_count(text) : width;
    const bool interlaced = take_mark(text, 'i');
    const bool has_scan = interlaced || take_mark(text, 'p');
    if (!width || !height || (!has_width && !has_scan)) return std::nullopt;

    Spelling spelling = Spelling::plain;
    std::optional<double> hz = 60;
    if (!has_width) {
        const std::span formats = everyday_formats;
        const auto format = std::ranges::find(formats, *height, &EverydayFormat::height);
        if (format == formats.end()) return std::nullopt;
        width = format->width;
        hz = format->usual_hz;
        spelling = Spelling::television;
    }
    if (!text.empty()) {
        if (take_mark(text, '_')) {
            spelling = Spelling::tool;
        } else if (!take_mark(text, '@') && !take_mark(text, '-')) {
            if (!has_scan) return std::nullopt;
            take_mark(text, '/');
            spelling = Spelling::television;
        }
        hz = parse_rate(text);
    }
    if (!hz) return std::nullopt;
    check_raster_size(*width, *height);
    check_field_rate(*hz);
    const bool of_frames = spelling == Spelling::television && interlaced && *hz <= 30;
    return SpeltRequest{{static_cast<int>(*width), static_cast<int>(*height),
                         of_frames ? 2 * *hz : *hz, interlaced},
                        spelling,
                        of_frames};
}

}  // namespace rasterlab
