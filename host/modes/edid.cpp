#include <fmt/format.h>

#include <numeric>

#include "files/input.hpp"
#include "modes/mode_file.hpp"
#include "support/text.hpp"
#include "video/mode_name.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t block_bytes = 128;
constexpr std::size_t descriptor_bytes = 18;

int byte_at(std::string_view bytes, std::size_t offset) {
    return static_cast<unsigned char>(bytes.at(offset));
}

class EdidReader {
public:
    void read_base(std::string_view block) {
        for (std::size_t offset = 54; offset < 126; offset += descriptor_bytes)
            add_detailed(block.substr(offset, descriptor_bytes));
        list.first_is_preferred = !list.modes.empty();
        // The DMT ID of each established timing, from the highest bit; 0 for IBM's and Apple's.
        constexpr std::array established{0,    0,    0x04, 0,    0x05, 0x06, 0x08, 0x09,
                                         0x0A, 0x0B, 0,    0x0F, 0x10, 0x11, 0x12, 0x24};
        for (std::size_t bit = 0; bit < established.size(); ++bit) {
            if ((byte_at(block, 35 + bit / 8) << (bit % 8) & 0x80) != 0)
                add_listed(dmt_modes(), established[bit]);
        }
        for (std::size_t offset = 38; offset < 54; offset += 2)
            add_standard(byte_at(block, offset), byte_at(block, offset + 1), byte_at(block, 19));
    }

    void read_cta(std::string_view block) {
        constexpr int video_data = 2;
        const std::size_t descriptors = std::min(to_size(byte_at(block, 2)), block_bytes - 1);
        for (std::size_t offset = descriptors;
             offset >= 4 && offset + descriptor_bytes < block_bytes; offset += descriptor_bytes) {
            add_detailed(block.substr(offset, descriptor_bytes));
        }
        for (std::size_t offset = 4; offset < descriptors;
             offset += 1 + to_size(byte_at(block, offset) & 31)) {
            if (byte_at(block, offset) >> 5 != video_data) continue;
            for (const char entry :
                 block.substr(offset + 1, to_size(byte_at(block, offset) & 31))) {
                const int code = static_cast<unsigned char>(entry);
                add_listed(vic_modes(), code > 128 && code <= 192
                                            ? code - 128
                                            : code);  // the top bit marks a native mode
            }
        }
    }

    ModeList list;

private:
    void add(const VideoTiming& timing) {
        if (std::ranges::find(list.modes, timing, &NamedTiming::timing) == list.modes.end())
            list.modes.push_back({short_name(timing), timing});
    }

    void add_listed(std::span<const StandardMode> table, int id) {
        if (const auto found = std::ranges::find(table, id, &StandardMode::id);
            found != table.end())
            add(found->timing(table.size() == vic_modes().size() ? ModeSource::cta
                                                                 : ModeSource::dmt));
    }

    void add_standard(int width_code, int shape_and_rate, int revision) {
        if (width_code <= 1) return;
        const int width = (width_code + 31) * 8;
        const std::array heights{revision < 3 ? width : width * 10 / 16, width * 3 / 4,
                                 width * 4 / 5, width * 9 / 16};
        add(parse_mode(fmt::format("{}x{}@{}", width, heights[to_size(shape_and_rate >> 6)],
                                   (shape_and_rate & 63) + 60))
                .value());
    }

    void add_detailed(std::string_view descriptor) {
        const std::uint32_t clock = little_endian(descriptor, 0, 2);
        if (clock == 0 || descriptor.find_first_not_of('\x01') == std::string_view::npos)
            return;  // a name, a range or padding
        const auto at = [&](std::size_t offset) { return byte_at(descriptor, offset); };
        const auto axis = [](int active, int blanking, int front, int sync, bool positive) {
            return Axis{active, front, sync, blanking - front - sync, positive};
        };
        const bool separate_syncs = (at(17) & 0x18) == 0x18;
        const Axis across =
            axis(at(2) | (at(4) >> 4) << 8, at(3) | (at(4) & 15) << 8, at(8) | (at(11) >> 6) << 8,
                 at(9) | (at(11) >> 4 & 3) << 8, (at(17) & 0x12) == 0x12);
        const Axis down =
            axis(at(5) | (at(7) >> 4) << 8, at(6) | (at(7) & 15) << 8,
                 at(10) >> 4 | (at(11) >> 2 & 3) << 4, (at(10) & 15) | (at(11) & 3) << 4,
                 separate_syncs && (at(17) & 4) != 0);
        VideoTiming timing{Frequency::from_hz(clock * 1e4), across, down, (at(17) & 0x80) != 0};
        if (timing.interlaced) {
            // A descriptor counts a field without its half line, and cannot say that there is none.
            timing.vertical = interlaced_frame(down, false);
            const bool has_even_total = std::ranges::any_of(
                vic_modes(),
                [&](const StandardMode& mode) { return mode.timing(ModeSource::cta) == timing; });
            timing.vertical = interlaced_frame(down, !has_even_total);
        }
        check_timing(timing);
        add(timing);
    }
};

std::string bytes_of_dump_line(std::string_view line) {
    const std::vector<std::string_view> words = split_words(line);
    // An offset or a log's prefix comes first, and after sixteen bytes they may be repeated as
    // text.
    auto word =
        std::ranges::find_if(words, [](std::string_view text) { return text.ends_with(':'); });
    const bool bare_offset = words.size() > 2 && words[0].size() >= 6 && words[1].size() == 2;
    word = word != words.end() && !bare_offset ? word + 1 : words.begin() + (bare_offset ? 1 : 0);
    const bool prefixed = word != words.begin();
    std::string bytes;
    for (; word != words.end() && (!prefixed || bytes.size() < 16); ++word) {
        for (std::string_view digits : split(*word, ',')) {
            if (digits.starts_with("0x") || digits.starts_with("0X")) digits.remove_prefix(2);
            if (digits.size() % 2 != 0 || !std::ranges::all_of(digits, is_hex_digit)) return bytes;
            for (; !digits.empty(); digits.remove_prefix(2))
                bytes += static_cast<char>(
                    parse_integer(fmt::format("0x{}", digits.substr(0, 2))).value_or(0));
        }
    }
    return bytes;
}

}  // namespace

ModeList parse_edid(std::string_view bytes, const std::string& file_name) {
    constexpr char cta_tag = 2;
    EdidReader reader;
    try {
        if (bytes.size() < block_bytes)
            throw InputError(
                fmt::format("an EDID has at least 128 bytes, and this has {}", bytes.size()));
        // Many tools save the first block alone, whatever it announces.
        const std::size_t blocks =
            std::min(1 + to_size(byte_at(bytes, 126)), bytes.size() / block_bytes);
        for (std::size_t i = 0; i < blocks; ++i) {
            const std::string_view block = bytes.substr(i * block_bytes, block_bytes);
            if (std::accumulate(block.begin(), block.end(), 0) % 256 != 0)
                throw InputError(fmt::format("block {} of the EDID has a wrong checksum", i));
            if (i == 0) reader.read_base(block);
            if (block.front() == cta_tag) reader.read_cta(block);
        }
        if (reader.list.modes.empty()) throw InputError("the EDID lists no mode");
    } catch (const InputError& error) {
        throw error.at({file_name});
    }
    return reader.list;
}

std::string edid_from_hex(std::string_view text) {
    std::string bytes;
    std::string last_line;
    const std::string plain = plain_text(text);
    const auto lines = split(plain, '\n');
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (trim(lines[i]) != "*" || i + 1 == lines.size() || last_line.empty()) {
            bytes += last_line = bytes_of_dump_line(lines[i]);
            continue;
        }
        // hexdump writes "*" for repeats of a line, up to the next line's offset.
        constexpr std::int64_t longest_edid = 256 * block_bytes;
        const std::int64_t until =
            parse_integer(fmt::format("0x{}", lines[i + 1].substr(0, 8))).value_or(0);
        while (std::ssize(bytes) < std::min(until, longest_edid)) bytes += last_line;
    }
    return bytes.substr(std::min(bytes.find(edid_magic), bytes.size()));
}

}  // namespace rasterlab
