// Makes a line of the picture from its layers and sprites. Each goes through its lookup table, and
// is then laid over those below. Alpha mixes the DAC's codes, to the nearest.
#pragma once

#include <memory>

#include "color/lookup_tables.hpp"
#include "display/display_sources.hpp"
#include "display/layer_output.hpp"

namespace rasterlab {

class Mixer {
public:
    /// What a line is made from. Equal recipes mean equal pixels, unless a layer is damaged.
    struct Recipe {
        std::array<LineSource, layer_count> lines{};
        std::array<int, layer_count> lefts{};
        std::vector<SpriteRow> sprites;
        std::int64_t table_version = -1;

        friend bool operator==(const Recipe&, const Recipe&) = default;
    };

    /// The arguments must outlive this. Fetching begins with `frame`.
    Mixer(const MachineConfig& config, const DisplaySources& sources, const FrameBuffer& memory,
          const LookupTables& tables, std::int64_t frame, bool keeps_codes);

    /// Takes up what has been fetched of `frame` so far.
    void look_at(std::int64_t frame);
    [[nodiscard]] bool damaged() const;
    [[nodiscard]] LayerOutput& picture() { return *layers_[0].output; }
    /// Valid until the next call.
    const Recipe& recipe(int scan);

    /// Mixes the picture's pixels from `left` up to `right` into the three lines below.
    void mix(int scan, int left, int right);
    [[nodiscard]] std::span<const Rgb> colors() const { return colors_.mixed; }
    /// Only if the mixer keeps codes.
    [[nodiscard]] std::span<const DacCodes> codes() const { return codes_.mixed; }
    /// Those of the top layer that shows. Only if the mixer keeps codes.
    [[nodiscard]] std::span<const Pixel> values() const { return values_; }

private:
    struct Input {
        Layer layer;
        std::unique_ptr<LayerOutput> output;
    };
    template <typename Color>
    struct Lines {
        std::vector<Color> mixed;
        std::vector<Color> layer;
    };

    template <typename Color>
    void mix_into(Lines<Color>& lines, int scan, int left, int right);
    template <typename Color>
    void lay_picture(Lines<Color>& lines, int scan, int left, int right);
    template <typename Color>
    void lay_overlay(Lines<Color>& lines, int number, int scan, int left, int right);
    template <typename Color>
    void lay_sprite(Lines<Color>& lines, const SpriteRow& sprite, int left, int right);

    std::array<Input, layer_count> layers_;
    const SpriteFetch* sprites_;
    const LookupTables& tables_;
    int sprite_width_;
    int dac_bits_;
    bool mixes_codes_;  ///< otherwise colours of 8 bits a gun, which is quicker
    std::int64_t frame_ = 0;

    Recipe recipe_;
    Lines<Rgb> colors_;
    Lines<DacCodes> codes_;
    std::vector<Pixel> values_;
};

}  // namespace rasterlab
