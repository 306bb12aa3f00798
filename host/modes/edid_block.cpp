#include "modes/edid_block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "files/input.hpp"
#include "support/numbers.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

/// Counting from the highest bit of the first byte.
bool has_leading_bit(std::string_view bits, std::size_t index) {
    return (byte_at(bits, index / 8) << (index % 8) & 0x80) != 0;
}

/// The DMT mode that has this size and rate as its two-byte code.
std::optional<VideoTiming> dmt_with_code(const ModeRequest& request) {
    // Their sizes would fit a code, but DMT gives them none.
    constexpr std::array without_code{0x08, 0x0D, 0x14, 0x1B, 0x1F, 0x22, 0x26, 0x29, 0x2D, 0x2E,
                                      0x32, 0x38, 0x39, 0x3D, 0x40, 0x43, 0x44, 0x48, 0x4B};
    for (const StandardMode& mode : dmt_modes()) {
        if (mode.horizontal.active != request.width || mode.vertical.active != request.height ||
            std::ranges::find(without_code, mode.id) != without_code.end())
            continue;
        const VideoTiming timing = mode.timing(ModeSource::dmt);
        const double hz = mode.id == 0x05 ? 72 : std::round(timing.field_hz());
        if (hz == request.field_hz) return timing;
    }
    return std::nullopt;
}

}  // namespace

void EdidBlock::add(const std::string& entry, const std::function<VideoTiming()>& make) {
    modes_.add(place_, entry + " of " + name_, make);
}

void EdidBlock::leave_out(const std::string& entry, const std::string& cause) {
    modes_.leave_out(place_, entry + " of " + name_, cause);
}

void EdidBlock::warn(const std::string& message) {
    modes_.warn(place_, name_ + ' ' + message);
}

void EdidBlock::add_dmt(int id) {
    add(fmt::format("DMT {:#04x}", id), [&] {
        if (const auto timing = dmt_timing(id)) return *timing;
        throw InputError("the standard has no such number");
    });
}

void EdidBlock::add_vic(int id) {
    add(fmt::format("VIC {}", id), [&] {
        if (const auto timing = vic_timing(id)) return *timing;
        throw InputError("the standard has no such number");
    });
}

void EdidBlock::add_hdmi_vic(int id) {
    constexpr std::array same_as{95, 94, 93, 98};
    if (id >= 1 && id <= int_size(same_as)) {
        add_vic(same_as[to_size(id - 1)]);
    } else {
        leave_out(fmt::format("HDMI VIC {}", id), "there are only 1 to 4");
    }
}

void EdidBlock::add_established(std::string_view bits) {
    constexpr int hp = StandardMode::hsync_positive;
    constexpr int vp = StandardMode::vsync_positive;
    // IBM's and Apple's, with their bit as `id`. No standard fixes their porches.
    constexpr auto of_makers = std::to_array<StandardMode>({
        {0, 28320, {720, 18, 108, 54}, {400, 21, 2, 26}, vp},
        {1, 35500, {720, 18, 108, 54}, {400, 12, 2, 35}, vp},
        {3, 30240, {640, 64, 64, 96}, {480, 3, 3, 39}, 0},
        {10, 57284, {832, 32, 64, 224}, {624, 1, 3, 39}, 0},
        {16, 100000, {1152, 48, 128, 128}, {870, 3, 3, 39}, hp | vp},
    });
    constexpr std::array dmt_ids{0,    0, 0x04, 0,    0x05, 0x06, 0x08, 0x09, 0x0A,
                                 0x0B, 0, 0x0F, 0x10, 0x11, 0x12, 0x24, 0};
    for (std::size_t bit = 0; bit < dmt_ids.size(); ++bit) {
        if (!has_leading_bit(bits, bit)) continue;
        if (dmt_ids[bit] != 0) add_dmt(dmt_ids[bit]);
        for (const StandardMode& mode : of_makers) {
            if (to_size(mode.id) == bit)
                add("an established timing", [&] { return mode.timing(ModeSource::given); });
        }
    }
}

void EdidBlock::add_standard_timings(std::string_view codes) {
    for_each_record(codes, 2, [&](std::string_view code) {
        if (byte_at(code, 0) > 1) add_standard_timing(byte_at(code, 0), byte_at(code, 1));
    });
}

void EdidBlock::add_standard_timing(int width_code, int shape_and_rate) {
    const int width = (width_code + 31) * 8;
    const std::array heights{width * 10 / 16, width * 3 / 4, width * 4 / 5, width * 9 / 16};
    ModeRequest request{width, heights[to_size(shape_and_rate >> 6)], (shape_and_rate & 63) + 60.0};
    if (const auto timing = dmt_with_code(request)) {
        add_dmt(timing->origin.id);
        return;
    }
    if (shape_and_rate >> 6 == 0 && formulas_.revision < 3) request.height = width;
    const std::string entry =
        fmt::format("the standard timing {}x{}@{}", width, request.height, request.field_hz);
    if (formulas_.revision < 2) warn(fmt::format("names no formula for {}; GTF is taken", entry));
    // A source that knows only EDID 1.3 uses GTF, so a monitor with CVT takes both.
    if (formulas_.has_cvt) add(entry, [&] { return cvt_timing(request); });
    if (formulas_.has_second_gtf_curve) warn("has a second GTF curve; the default one is used");
    add(entry, [&] { return gtf_timing(request); });
}

void EdidBlock::add_cvt_codes(std::string_view codes) {
    for_each_record(codes, 3, [&](std::string_view code) {
        const int height = 2 * (1 + (byte_at(code, 0) | (byte_at(code, 1) >> 4) << 8));
        const std::array widths{height * 4 / 3, height * 16 / 9, height * 16 / 10, height * 15 / 9};
        const int width = widths[to_size(byte_at(code, 1) >> 2 & 3)] / 8 * 8;
        constexpr std::array rates{50.0, 60.0, 75.0, 85.0, 60.0};  // the last with reduced blanking
        for (std::size_t i = 0; i < rates.size(); ++i) {
            if ((byte_at(code, 2) & 0x10 >> i) == 0) continue;
            const ModeRequest request{width, height, rates[i]};
            add(fmt::format("the CVT code {}x{}@{}", width, height, rates[i]),
                [&] { return i == 4 ? cvt_reduced_timing(request, 1) : cvt_timing(request); });
        }
    });
}

void EdidBlock::add_descriptor(std::string_view descriptor) {
    if (little_endian(descriptor, 0, 2) != 0) {
        // Some fill an unused one with ones.
        if (descriptor.find_first_not_of('\x01') != std::string_view::npos)
            add_detailed_timing(descriptor);
        return;
    }
    constexpr std::array established_iii{
        0x01, 0x02, 0x03, 0x07, 0x0E, 0x0C, 0x13, 0x15, 0x16, 0x17, 0x18, 0x19, 0x20, 0x21, 0x23,
        0x25, 0x27, 0x2E, 0x2F, 0x30, 0x31, 0x29, 0x2A, 0x2B, 0x2C, 0x39, 0x3A, 0x3B, 0x3C, 0x33,
        0x34, 0x35, 0x36, 0x37, 0x3E, 0x3F, 0x41, 0x42, 0x44, 0x45, 0x46, 0x47, 0x49, 0x4A};
    const int tag = byte_at(descriptor, 3);
    if (tag == 0xFA) add_standard_timings(descriptor.substr(5, 12));
    if (tag == 0xF8) add_cvt_codes(descriptor.substr(6));
    for (std::size_t bit = 0; tag == 0xF7 && bit < established_iii.size(); ++bit) {
        if (has_leading_bit(descriptor.substr(6), bit)) add_dmt(established_iii[bit]);
    }
}

void EdidBlock::add_detailed_timing(std::string_view descriptor) {
    const auto at = [&](std::size_t offset) { return byte_at(descriptor, offset); };
    // As monitors have it: the blanking includes the borders, and the front porch does not.
    const auto axis = [](int active, int blanking, int front, int sync, int border, bool positive) {
        return Axis{active, front + border, sync, blanking - front - border - sync, positive};
    };
    const Axis across =
        axis(at(2) | (at(4) >> 4) << 8, at(3) | (at(4) & 15) << 8, at(8) | (at(11) >> 6) << 8,
             at(9) | (at(11) >> 4 & 3) << 8, at(15), (at(17) & 0x12) == 0x12);
    const Axis down = axis(at(5) | (at(7) >> 4) << 8, at(6) | (at(7) & 15) << 8,
                           at(10) >> 4 | (at(11) >> 2 & 3) << 4, (at(10) & 15) | (at(11) & 3) << 4,
                           at(16), (at(17) & 0x1C) == 0x1C);
    VideoTiming timing{Frequency::from_hz(little_endian(descriptor, 0, 2) * 1e4), across, down,
                       (at(17) & 0x80) != 0};
    if (timing.interlaced) {
        // A descriptor counts a field without its half line, and cannot say that there is none.
        constexpr int even_vic = 39;
        timing.vertical = interlaced_frame(down, false);
        timing.vertical = interlaced_frame(down, vic_timing(even_vic) != timing);
    }
    const std::string entry = fmt::format("detailed timing {} ({}x{})", ++detailed_timings_,
                                          timing.width(), timing.height());
    if (at(15) != 0 || at(16) != 0) {
        warn(fmt::format("gives {} borders of {} pixels and {} lines; they count as porch", entry,
                         at(15), at(16)));
    }
    add(entry, [&] { return timing; });
}

}  // namespace rasterlab
