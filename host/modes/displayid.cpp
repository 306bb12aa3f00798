// The timings of DisplayID 1 and 2. Most of its numbers are stored less one.
#include <fmt/format.h>

#include <array>

#include "files/input.hpp"
#include "modes/edid_block.hpp"
#include "support/numbers.hpp"

namespace rasterlab {
namespace {

int count_at(std::string_view record, std::size_t offset, std::size_t size,
             std::uint32_t mask = 0xFFFFFF) {
    return 1 + static_cast<int>(little_endian(record, offset, size) & mask);
}

bool bit_at(std::string_view record, std::size_t offset, int bit) {
    return (byte_at(record, offset) >> bit & 1) != 0;
}

Axis blanked_axis(int active, int blanking, int front, int sync, bool positive) {
    return {active, front, sync, blanking - front - sync, positive};
}

/// Types I and VII differ in the unit of the clock. Lines are those of a frame.
VideoTiming long_timing(std::string_view record, double unit_hz) {
    const auto axis = [&](std::size_t at) {
        return blanked_axis(count_at(record, at, 2), count_at(record, at + 2, 2),
                            count_at(record, at + 4, 2, 0x7FFF), count_at(record, at + 6, 2),
                            bit_at(record, at + 5, 7));
    };
    return {checked_pixel_clock(unit_hz * count_at(record, 0, 3)), axis(4), axis(12),
            bit_at(record, 3, 4)};
}

VideoTiming type_2_timing(std::string_view record) {
    const auto at = [&](std::size_t offset) { return byte_at(record, offset); };
    return {checked_pixel_clock(1e4 * count_at(record, 0, 3)),
            blanked_axis(8 * count_at(record, 4, 2, 0x1FF), 8 + 8 * (at(5) >> 1),
                         8 + 8 * (at(6) >> 4), 8 + 8 * (at(6) & 15), bit_at(record, 3, 3)),
            blanked_axis(count_at(record, 7, 2, 0xFFF), 1 + at(9), 1 + (at(10) >> 4),
                         1 + (at(10) & 15), bit_at(record, 3, 2)),
            bit_at(record, 3, 4)};
}

VideoTiming type_6_timing(std::string_view record) {
    const auto at = [&](std::size_t offset) { return byte_at(record, offset); };
    return {checked_pixel_clock(1e3 * count_at(record, 0, 3, 0x3FFFFF)),
            blanked_axis(count_at(record, 3, 2, 0x3FFF), 1 + (at(7) | (at(9) & 15) << 8),
                         1 + (at(8) | (at(9) >> 4) << 8), 1 + at(10), bit_at(record, 4, 7)),
            blanked_axis(count_at(record, 5, 2, 0x3FFF), 1 + at(11), 1 + at(12), 1 + (at(13) & 15),
                         bit_at(record, 6, 7)),
            bit_at(record, 13, 7)};
}

/// `reduced` is the version of CVT's reduced blanking, or 0.
VideoTiming by_cvt(const ModeRequest& request, int reduced) {
    check_raster_size(request.width, request.height);
    if (reduced > 2)
        throw InputError(fmt::format("CVT's reduced blanking {} is not modelled", reduced));
    return reduced == 0 ? cvt_timing(request) : cvt_reduced_timing(request, reduced);
}

VideoTiming type_3_timing(std::string_view record) {
    constexpr auto shapes = std::to_array<std::pair<int, int>>(
        {{1, 1}, {5, 4}, {4, 3}, {15, 9}, {16, 9}, {16, 10}, {64, 27}, {256, 135}});
    const std::size_t shape = to_size(byte_at(record, 0) & 15);
    if (shape >= shapes.size()) throw InputError("it has no aspect ratio");
    const int width = 8 * count_at(record, 1, 1);
    return by_cvt({width, width * shapes[shape].second / shapes[shape].first,
                   1.0 * count_at(record, 2, 1, 0x7F), bit_at(record, 2, 7)},
                  byte_at(record, 0) >> 4 & 7);
}

/// Types V, IX and X have the size at `at`, and then the rate.
ModeRequest sized_request(std::string_view record, std::size_t at) {
    return {count_at(record, at, 2), count_at(record, at + 2, 2),
            1.0 * count_at(record, at + 4, 1)};
}

VideoTiming type_10_timing(std::string_view record) {
    ModeRequest request = sized_request(record, 1);
    if (record.size() > 6) request.field_hz += 256 * (byte_at(record, 6) & 3);
    const int reduced = byte_at(record, 0) & 7;
    const VideoTiming timing = by_cvt(request, reduced);
    const bool for_video = reduced == 2 && bit_at(record, 0, 4);
    return for_video ? timing.at_field_rate(timing.field_hz() / 1.001) : timing;
}

void read_timing_codes(int kind, std::size_t size, std::string_view codes, EdidBlock& block) {
    for_each_record(codes, size, [&](std::string_view code) {
        const auto id = static_cast<int>(little_endian(code, 0, size));
        if (kind == 0) block.add_dmt(id);
        if (kind == 1) block.add_vic(id);
        if (kind == 2) block.add_hdmi_vic(id);
        if (kind == 3) block.leave_out(fmt::format("timing code {}", id), "its kind is reserved");
    });
}

void read_timing_bits(std::string_view bits, void (EdidBlock::*add)(int), EdidBlock& block) {
    for (int i = 0; i < 8 * int_size(bits); ++i) {
        if (bit_at(bits, to_size(i / 8), i % 8)) (block.*add)(i + 1);
    }
}

}  // namespace

void read_displayid_data(int tag, int revision, std::string_view payload, EdidBlock& block) {
    using Record = std::string_view;
    int number = 0;
    const auto add = [&](Record record, const auto& make) {
        block.add(fmt::format("timing {} in data block {:#04x}", ++number, tag),
                  [&] { return make(record); });
    };
    const auto add_each = [&](std::size_t size, const auto& make) {
        for_each_record(payload, size, [&](Record record) { add(record, make); });
        if (payload.size() % size != 0) block.warn("has a timing that is cut short");
    };
    const std::size_t extra_bytes = to_size(revision >> 4 & 7);
    switch (tag) {
        case 0x03: add_each(20, [](Record record) { return long_timing(record, 1e4); }); break;
        case 0x04: add_each(11, type_2_timing); break;
        case 0x05: add_each(3, type_3_timing); break;
        case 0x06: read_timing_codes(revision >> 6, 1, payload, block); break;
        case 0x07: read_timing_bits(payload.substr(0, 10), &EdidBlock::add_dmt, block); break;
        case 0x08: read_timing_bits(payload.substr(0, 8), &EdidBlock::add_vic, block); break;
        case 0x11:
            add_each(7, [](Record record) { return by_cvt(sized_request(record, 2), 2); });
            break;
        case 0x13:
            // Three more bytes may give the size of the picture.
            for (Record rest = payload; rest.size() >= 14;) {
                add(rest, type_6_timing);
                rest.remove_prefix(
                    std::min<std::size_t>(bit_at(rest, 2, 6) ? 17 : 14, rest.size()));
            }
            break;
        case 0x22:
            add_each(20 + extra_bytes, [](Record record) { return long_timing(record, 1e3); });
            break;
        case 0x23:
            read_timing_codes(revision >> 6, (revision & 8) != 0 ? 2 : 1, payload, block);
            break;
        case 0x24:
            add_each(6, [](Record record) {
                return by_cvt(sized_request(record, 1), byte_at(record, 0) & 7);
            });
            break;
        case 0x2A: add_each(6 + extra_bytes, type_10_timing); break;
        case 0x81: read_cta_data(payload, block); break;
        default: break;  // no timings
    }
}

void read_displayid_block(std::string_view bytes, EdidBlock& block) {
    for (std::string_view rest = bytes.substr(5, to_size(byte_at(bytes, 2))); rest.size() >= 3;) {
        const std::string_view payload = rest.substr(3, to_size(byte_at(rest, 2)));
        if (payload.size() != to_size(byte_at(rest, 2)))
            block.warn("has a data block that is cut short");
        read_displayid_data(byte_at(rest, 0), byte_at(rest, 1), payload, block);
        rest.remove_prefix(3 + payload.size());
    }
}

}  // namespace rasterlab
