#include "display/mixer.hpp"

namespace rasterlab {
namespace {

template <typename Cell>
void look_up_colors(const LookupTable& table, std::span<const Cell> pixels, Rgb* colors) {
    table.convert(pixels, colors);
}

template <typename Cell>
void look_up_colors(const LookupTable& table, std::span<const Cell> pixels, DacCodes* codes) {
    std::ranges::transform(pixels, codes, [&](Pixel pixel) { return table.codes(pixel); });
}

constexpr std::uint32_t weighed(std::uint32_t over, std::uint32_t under, std::uint32_t alpha) {
    return (over * alpha + under * (full_alpha - alpha) + full_alpha / 2) / full_alpha;
}

Rgb blended(Rgb over, Rgb under, std::uint32_t alpha) {
    const auto gun = [&](std::size_t i) {
        return weighed(channel(over, i), channel(under, i), alpha);
    };
    return pack_rgb(gun(0), gun(1), gun(2));
}

DacCodes blended(DacCodes over, DacCodes under, std::uint32_t alpha) {
    for (std::size_t gun = 0; gun < over.size(); ++gun)
        over[gun] = static_cast<std::uint16_t>(weighed(over[gun], under[gun], alpha));
    return over;
}

/// Of 32 planes, the top 8 are the pixel's own.
std::uint32_t alpha_of(const Layer& layer, Pixel pixel) {
    if (layer.blend == Mixing::opaque) return full_alpha;
    if (layer.blend == Mixing::alpha && layer.planes == 32) return pixel >> 24U;
    if (pixel == 0) return 0;
    return static_cast<std::uint32_t>(layer.blend == Mixing::alpha ? layer.alpha : full_alpha);
}

template <typename Flag, typename Color>
void copy_where(std::span<const Flag> flags, const Color* from, Color* to) {
    for (std::size_t i = 0; i < flags.size(); ++i) {
        const Color over = from[i];
        const Color under = to[i];
        to[i] = flags[i] != 0 ? over : under;
    }
}

/// The first scan that shows the same line, or -1 if the layer is not on that scan.
int fetched_scan(const Course& course, int scan) {
    return course.covers(scan) ? course.scan_of(course.line_on(scan)) : -1;
}

}  // namespace

Mixer::Mixer(const MachineConfig& config, const DisplaySources& sources, const FrameBuffer& memory,
             const LookupTables& tables, std::int64_t frame, bool keeps_codes)
    : sprites_(sources.sprites),
      tables_(tables),
      sprite_width_(config.sprites.width),
      dac_bits_(config.dac.bits),
      mixes_codes_(keeps_codes) {
    sources.for_each_layer([&](Fetch& fetch) {
        const Layer layer = config.layer(fetch.layer());
        layers_[to_size(fetch.layer())] = {
            layer, std::make_unique<LayerOutput>(config, fetch, memory, frame)};
        mixes_codes_ |= layer.blend == Mixing::alpha && dac_bits_ != 8;
    });
    const std::size_t width = to_size(config.picture_width());
    colors_ = {std::vector<Rgb>(width), std::vector<Rgb>(width)};
    if (!mixes_codes_) return;
    codes_ = {std::vector<DacCodes>(width), std::vector<DacCodes>(width)};
    values_.resize(width);
}

void Mixer::look_at(std::int64_t frame) {
    frame_ = frame;
    for (Input& input : layers_) {
        if (input.output) input.output->look_at(frame);
    }
}

bool Mixer::damaged() const {
    return std::ranges::any_of(
        layers_, [](const Input& input) { return input.output && input.output->damaged(); });
}

const Mixer::Recipe& Mixer::recipe(int scan) {
    for (std::size_t i = 0; i < layers_.size(); ++i) {
        if (!layers_[i].output) continue;
        const Course& course = layers_[i].output->course(scan);
        const int fetched = fetched_scan(course, scan);
        recipe_.lines[i] = fetched < 0 ? LineSource{} : layers_[i].output->source(fetched);
        recipe_.lefts[i] = fetched < 0 ? 0 : course.placement().area.x;
    }
    if (sprites_ != nullptr) {
        const std::span<const SpriteRow> rows = sprites_->shown_on(frame_, scan);
        recipe_.sprites.assign(rows.begin(), rows.end());
    }
    recipe_.table_version = tables_.version();
    return recipe_;
}

void Mixer::mix(int scan, int left, int right) {
    if (!mixes_codes_) {
        mix_into(colors_, scan, left, right);
        return;
    }
    mix_into(codes_, scan, left, right);
    for (auto x = to_size(left); x < to_size(right); ++x)
        colors_.mixed[x] = to_rgb(codes_.mixed[x], dac_bits_);
}

template <typename Color>
void Mixer::mix_into(Lines<Color>& lines, int scan, int left, int right) {
    lay_picture(lines, scan, left, right);
    for (int number = 1; number <= overlay_count; ++number) {
        if (layers_[to_size(number)].output) lay_overlay(lines, number, scan, left, right);
    }
    if (sprites_ == nullptr) return;
    const std::span<const SpriteRow> rows = sprites_->shown_on(frame_, scan);
    std::for_each(rows.rbegin(), rows.rend(),
                  [&](const SpriteRow& sprite) { lay_sprite(lines, sprite, left, right); });
}

template <typename Color>
void Mixer::lay_picture(Lines<Color>& lines, int scan, int left, int right) {
    const int fetched = fetched_scan(picture().course(scan), scan);
    Color* const mixed = &lines.mixed[to_size(left)];
    picture().visit_pixels(fetched, left, right, [&](auto pixels) {
        if (mixes_codes_) std::ranges::copy(pixels, &values_[to_size(left)]);
        LayerOutput* const windows = layers_[window_layer].output.get();
        if (windows == nullptr) {
            look_up_colors(tables_.of_window(0), pixels, mixed);
            return;
        }
        windows->visit_pixels(fetched, left, right, [&](auto ids) {
            for (std::size_t first = 0, end = 0; first < ids.size(); first = end) {
                while (end < ids.size() && ids[end] == ids[first]) ++end;
                look_up_colors(tables_.of_window(ids[first]), pixels.subspan(first, end - first),
                               mixed + first);
            }
        });
    });
}

template <typename Color>
void Mixer::lay_overlay(Lines<Color>& lines, int number, int scan, int left, int right) {
    const Layer layer = layers_[to_size(number)].layer;
    LayerOutput& output = *layers_[to_size(number)].output;
    const Rect area = output.course(scan).placement().area;
    const int fetched = fetched_scan(output.course(scan), scan);
    left = std::max(left, area.left());
    right = std::min(right, area.right());
    if (fetched < 0 || left >= right) return;
    Color* const mixed = &lines.mixed[to_size(left)];
    Color* const own = layer.blend == Mixing::opaque ? mixed : lines.layer.data();
    output.visit_pixels(fetched, left - area.x, right - area.x, [&](auto pixels) {
        look_up_colors(tables_.of_layer(number), pixels, own);
        if (layer.blend == Mixing::key) copy_where(pixels, own, mixed);
        for (std::size_t i = 0; layer.blend == Mixing::alpha && i < pixels.size(); ++i)
            mixed[i] = blended(own[i], mixed[i], alpha_of(layer, pixels[i]));
        for (std::size_t i = 0; mixes_codes_ && i < pixels.size(); ++i) {
            if (alpha_of(layer, pixels[i]) != 0) values_[to_size(left) + i] = pixels[i];
        }
    });
}

template <typename Color>
void Mixer::lay_sprite(Lines<Color>& lines, const SpriteRow& sprite, int left, int right) {
    left = std::max(left, sprite.x);
    right = std::min(right, sprite.x + sprite_width_);
    if (left >= right) return;
    const auto part = [&](const auto& dots) {
        return std::span(dots).subspan(to_size(sprite.row * sprite_width_ + left - sprite.x),
                                       to_size(right - left));
    };
    const std::span<const Pixel> values = part(sprite.pattern->values);
    const std::span<const std::uint8_t> opaque = part(sprite.pattern->opaque);
    look_up_colors(tables_.of_window(0), values, lines.layer.data());
    copy_where(opaque, lines.layer.data(), &lines.mixed[to_size(left)]);
    if (mixes_codes_) copy_where(opaque, values.data(), &values_[to_size(left)]);
}

}  // namespace rasterlab
