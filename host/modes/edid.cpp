#include "modes/edid.hpp"

#include <fmt/format.h>

#include <numeric>
#include <set>

#include "files/input.hpp"
#include "modes/edid_block.hpp"

namespace rasterlab {
namespace {

std::string_view base_descriptors(std::string_view base) {
    return base.substr(54, 4 * EdidBlock::descriptor_bytes);
}

bool has_right_checksum(std::string_view block) {
    return std::accumulate(block.begin(), block.end(), 0) % 256 == 0;
}

/// Empty if the base block has none.
std::string_view range_descriptor(std::string_view base) {
    std::string_view found;
    for_each_record(base_descriptors(base), EdidBlock::descriptor_bytes,
                    [&](std::string_view descriptor) {
                        if (little_endian(descriptor, 0, 2) == 0 && byte_at(descriptor, 3) == 0xFD)
                            found = descriptor;
                    });
    return found;
}

EdidFormulas formulas_of(std::string_view base) {
    EdidFormulas formulas{byte_at(base, 19)};
    const std::string_view range = range_descriptor(base);
    const int kind = range.empty() ? 0 : byte_at(range, 10);
    formulas.has_cvt = kind == 4 && formulas.revision >= 4;
    formulas.has_second_gtf_curve = kind == 2;
    return formulas;
}

void read_range(std::string_view base, EdidBlock& block, ModeCollector& modes) {
    const std::string_view descriptor = range_descriptor(base);
    if (descriptor.empty()) return;
    // From EDID 1.4 on, flags add 255 to a rate.
    const int flags = byte_at(base, 19) >= 4 ? byte_at(descriptor, 4) : 0;
    const auto rate = [&](std::size_t offset, int mask) {
        return byte_at(descriptor, offset) + ((flags & mask) == mask ? 255 : 0);
    };
    const MonitorRange range{rate(7, 0xC), rate(8, 0x8), rate(5, 0x3), rate(6, 0x2)};
    if (std::min(range.min_line_khz, range.min_field_hz) == 0 ||
        range.min_line_khz > range.max_line_khz || range.min_field_hz > range.max_field_hz) {
        block.warn("has range limits that are 0 or the wrong way round; they are ignored");
    } else {
        modes.add_range(range);
    }
}

void read_base_block(std::string_view bytes, EdidBlock& block, ModeCollector& modes) {
    const bool is_first = modes.untouched();
    const std::string_view descriptors = base_descriptors(bytes);
    block.add_descriptor(descriptors.substr(0, EdidBlock::descriptor_bytes));
    // Where the preferred mode is broken, no other takes its place.
    if (is_first && modes.size() == 1) modes.prefer_first();
    const auto add_descriptors = [&](bool detailed) {
        for_each_record(descriptors.substr(EdidBlock::descriptor_bytes),
                        EdidBlock::descriptor_bytes, [&](std::string_view descriptor) {
                            if ((little_endian(descriptor, 0, 2) != 0) == detailed)
                                block.add_descriptor(descriptor);
                        });
    };
    add_descriptors(true);
    block.add_established(bytes.substr(35, 3));
    block.add_standard_timings(bytes.substr(38, 16));
    add_descriptors(false);
    read_range(bytes, block, modes);
}

/// VESA's Video Timing Block: counts of detailed timings, CVT codes and standard timings, then
/// those.
void read_vtb_block(std::string_view bytes, EdidBlock& block) {
    std::string_view rest = bytes.substr(5);
    const auto take = [&](std::size_t count_offset, std::size_t size) {
        const std::string_view part = rest.substr(0, size * to_size(byte_at(bytes, count_offset)));
        rest.remove_prefix(part.size());
        return part;
    };
    for_each_record(take(2, EdidBlock::descriptor_bytes), EdidBlock::descriptor_bytes,
                    [&](std::string_view descriptor) { block.add_descriptor(descriptor); });
    block.add_cvt_codes(take(3, 3));
    block.add_standard_timings(take(4, 2));
}

void read_extension(std::string_view bytes, EdidBlock& block) {
    switch (byte_at(bytes, 0)) {
        case 0x02: read_cta_block(bytes, block); break;
        case 0x10: read_vtb_block(bytes, block); break;
        case 0x70: read_displayid_block(bytes, block); break;
        case 0x40:  // display information, strings, a map of the blocks: no timings
        case 0x50:
        case 0xF0: break;
        default:
            block.warn(
                fmt::format("is of the unknown kind {:#04x}, and is ignored", byte_at(bytes, 0)));
    }
}

void read_edid(std::string_view bytes, const Place& place, const std::string& name,
               ModeCollector& modes) {
    if (bytes.size() < edid_block_bytes) {
        modes.leave_out(
            place, name,
            fmt::format("an EDID has at least 128 bytes, and this has {}", bytes.size()));
        return;
    }
    const EdidFormulas formulas = formulas_of(bytes);
    const std::size_t announced = 1 + to_size(byte_at(bytes, 126));
    const std::size_t present = bytes.size() / edid_block_bytes;
    for (std::size_t i = 0; i < present; ++i) {
        const std::string_view whole = bytes.substr(i * edid_block_bytes, edid_block_bytes);
        // HDMI 2.1 has blocks beyond those announced. Anything else there is padding.
        if (i >= announced && (!has_right_checksum(whole) || whole.front() == 0)) break;
        EdidBlock block(place, fmt::format("block {} of {}", i, name), formulas, modes);
        if (!has_right_checksum(whole))
            block.warn("has a wrong checksum, so its modes may be damaged");
        if (i == 0) {
            read_base_block(whole, block, modes);
        } else {
            read_extension(whole.substr(0, edid_block_bytes - 1), block);
        }
    }
    if (present < announced) {
        modes.warn(place,
                   fmt::format("{} is cut short after {} of its {} blocks; modes may be missing",
                               name, present, announced));
    }
}

}  // namespace

void read_edids(std::string_view bytes, const std::string& file_name, ModeCollector& modes) {
    const Place place{file_name};
    if (bytes.size() > max_edid_bytes)
        throw InputError(place,
                         fmt::format("a file's EDIDs may have at most {} bytes", max_edid_bytes));
    std::set<std::string_view>
        seen;  // a log repeats them, and so does a small ROM that is read twice
    while (!bytes.empty()) {
        const std::string_view edid = bytes.substr(0, bytes.find(edid_magic, edid_magic.size()));
        bytes.remove_prefix(edid.size());
        if (!seen.insert(edid.substr(0, edid.size() / edid_block_bytes * edid_block_bytes)).second)
            continue;
        const std::size_t before = modes.size();
        read_edid(edid, place, seen.size() == 1 ? "the EDID" : fmt::format("EDID {}", seen.size()),
                  modes);
        if (seen.size() > 1 && modes.size() > before) {
            modes.warn(
                place,
                fmt::format("it has several EDIDs; the modes that EDID {} adds begin at number {}",
                            seen.size(), before + 1));
        }
    }
    if (modes.untouched()) throw InputError(place, "the EDID lists no mode");
}

}  // namespace rasterlab
