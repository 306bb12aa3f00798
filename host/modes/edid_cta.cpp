// The CTA-861 extension block.
#include "files/input.hpp"
#include "modes/edid_block.hpp"
#include "support/numbers.hpp"

namespace rasterlab {
namespace {

void read_video_descriptors(std::string_view codes, EdidBlock& block) {
    for (const char entry : codes) {
        const int code = static_cast<unsigned char>(entry);
        // The top bit marks a native mode, among the first 64.
        if (code != 0) block.add_vic(code > 128 && code <= 192 ? code - 128 : code);
    }
}

void read_hdmi_data(std::string_view data, EdidBlock& block) {
    constexpr std::uint32_t hdmi_vendor = 0x000C03;
    if (data.size() < 8 || little_endian(data, 0, 3) != hdmi_vendor) return;
    const int present = byte_at(data, 7);
    // Latencies may come first, and then those for interlace.
    std::size_t video = 8;
    if ((present & 0x80) != 0) video += (present & 0x40) != 0 ? 4U : 2U;
    if ((present & 0x20) == 0 || data.size() < video + 2) return;
    for (const char id : data.substr(video + 2, to_size(byte_at(data, video + 1) >> 5)))
        block.add_hdmi_vic(static_cast<unsigned char>(id));
}

void read_extended_data(std::string_view data, EdidBlock& block) {
    if (data.size() < 2) return;
    const int tag = byte_at(data, 0);
    constexpr int only_420 = 0x0E;
    if (tag == only_420) read_video_descriptors(data.substr(1), block);
    // DisplayID's timings of types VII, VIII and X keep their tags.
    if (tag == 0x22 || tag == 0x23 || tag == 0x2A)
        read_displayid_data(tag, byte_at(data, 1), data.substr(2), block);
}

}  // namespace

void read_cta_data(std::string_view collection, EdidBlock& block) {
    for (std::string_view rest = collection; !rest.empty();) {
        const std::string_view data = rest.substr(1, to_size(byte_at(rest, 0) & 31));
        if (data.size() != to_size(byte_at(rest, 0) & 31))
            block.warn("has a data block that is cut short");
        switch (byte_at(rest, 0) >> 5) {
            case 2: read_video_descriptors(data, block); break;
            case 3: read_hdmi_data(data, block); break;
            case 6:
                block.leave_out("a video format data block", "the OVT formula is not modelled");
                break;
            case 7: read_extended_data(data, block); break;
            default: break;  // audio, speakers
        }
        rest.remove_prefix(1 + data.size());
    }
}

void read_cta_block(std::string_view bytes, EdidBlock& block) {
    constexpr std::size_t first_data = 4;
    const std::size_t descriptors = to_size(byte_at(bytes, 2));
    if (descriptors == 0) return;
    if (descriptors < first_data || descriptors > bytes.size()) {
        block.leave_out("the content", "the offset of its detailed timings lies outside it");
        return;
    }
    for_each_record(bytes.substr(descriptors), EdidBlock::descriptor_bytes,
                    [&](std::string_view descriptor) { block.add_descriptor(descriptor); });
    read_cta_data(bytes.substr(first_data, descriptors - first_data), block);
}

}  // namespace rasterlab
