// The kinds of entries that the blocks of an EDID share.
#pragma once

#include "modes/mode_list.hpp"
#include "video/formula_modes.hpp"

namespace rasterlab {

inline int byte_at(std::string_view bytes, std::size_t offset) {
    return static_cast<unsigned char>(bytes.at(offset));
}

/// What the base block says about the timings that are given by size and rate alone.
struct EdidFormulas {
    int revision = 3;
    bool has_cvt = false;
    bool has_second_gtf_curve = false;
};

/// Adds the entries of one block, and names it in warnings.
class EdidBlock {
public:
    static constexpr std::size_t descriptor_bytes = 18;

    EdidBlock(Place place, std::string name, const EdidFormulas& formulas, ModeCollector& modes)
        : place_(std::move(place)), name_(std::move(name)), formulas_(formulas), modes_(modes) {}

    void add(const std::string& entry, const std::function<VideoTiming()>& make);
    void leave_out(const std::string& entry, const std::string& cause);
    void warn(const std::string& message);

    void add_dmt(int id);
    void add_vic(int id);
    void add_hdmi_vic(int id);
    /// The three bytes of the base block's established timings.
    void add_established(std::string_view bits);
    /// Two bytes each.
    void add_standard_timings(std::string_view codes);
    /// Three bytes each.
    void add_cvt_codes(std::string_view codes);
    /// A detailed timing, or a display descriptor that lists timings. Others are passed over.
    void add_descriptor(std::string_view descriptor);

private:
    void add_standard_timing(int width_code, int shape_and_rate);
    void add_detailed_timing(std::string_view descriptor);

    Place place_;
    std::string name_;
    EdidFormulas formulas_;
    ModeCollector& modes_;
    int detailed_timings_ = 0;
};

void read_cta_block(std::string_view bytes, EdidBlock& block);
void read_displayid_block(std::string_view bytes, EdidBlock& block);
/// Data blocks of CTA-861, which a DisplayID block may carry too.
void read_cta_data(std::string_view collection, EdidBlock& block);
/// One data block of DisplayID, which a CTA block may carry too.
void read_displayid_data(int tag, int revision, std::string_view payload, EdidBlock& block);

/// Calls `visit` with each whole piece of `size` bytes.
template <typename Visit>
void for_each_record(std::string_view bytes, std::size_t size, const Visit& visit) {
    for (; bytes.size() >= size; bytes.remove_prefix(size)) visit(bytes.substr(0, size));
}

}  // namespace rasterlab
