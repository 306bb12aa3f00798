// One kind of picture: how a layer of that kind is stored, what a line of it fetches, and how it is
// described. The kinds are in surfaces/sources.
#pragma once

#include <memory>
#include <string>

#include "surfaces/layer_store.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

/// Where the display's work depends on what it shows: a run for each pixel and all the sprites that
/// a line can have, or a plain picture and no sprite.
enum class Content : std::uint8_t { busiest, plainest };

/// How the display gets a line. Each way has its own `Fetch`, and its own load in the budget.
enum class Reading : std::uint8_t { words, words_and_tiles, runs, nothing };

/// Unless a kind says otherwise, it is as a bitmap.
class Source {
public:
    /// What is stored: a pixel, a cell or a run.
    struct Unit {
        const char* name;
        int bits;            ///< without padding
        Point pixels{1, 1};  ///< the fewest that it stands for
    };
    /// The fewest pixels that have words of their own, and those words in one stream.
    struct Column {
        int pixels;
        int words;
    };

    /// `config` must outlive it.
    static std::unique_ptr<Source> of(const MachineConfig& config, int layer);

    Source(const MachineConfig& config, int layer)
        : config_(config), number_(layer), layer_(config.layer(layer)) {}
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    [[nodiscard]] virtual Unit unit() const { return {"pixel", layer_.planes}; }
    /// What drawing's accesses reach.
    [[nodiscard]] virtual WordLayout drawn_layout() const {
        const Layout layout = config_.framebuffer.layout;
        return {layer_.width, layer_.rows, layer_.planes,
                layout == Layout::tight && !config_.is_tight(number_) ? Layout::packed : layout,
                config_.memory.bus_bits};
    }
    /// The units that one buffer needs for that content.
    [[nodiscard]] virtual WordLayout stored_layout(Content /*content*/) const {
        return drawn_layout();
    }

    [[nodiscard]] virtual Reading reading() const { return Reading::words; }
    [[nodiscard]] virtual Column column(Content /*content*/) const {
        const WordLayout layout = drawn_layout();
        return {layout.pixels_per_column() * unit().pixels.x, layout.words_per_column()};
    }
    [[nodiscard]] virtual bool cost_depends_on_content() const { return false; }
    /// Makes an empty buffer as hard to fetch as it can be.
    virtual void make_busiest(PixelStore& /*pixels*/) const {}

    /// For a machine's headline, such as "cells of 8x16". Empty for a bitmap.
    [[nodiscard]] virtual std::string summary() const { return {}; }
    /// For the probe: a line about what that pixel is a part of, if anything.
    [[nodiscard]] virtual std::string describe(const LayerStore& /*store*/, int /*buffer*/,
                                               Point /*pixel*/) const {
        return {};
    }

protected:
    [[nodiscard]] const MachineConfig& config() const { return config_; }
    [[nodiscard]] int number() const { return number_; }
    [[nodiscard]] const Layer& layer() const { return layer_; }

private:
    const MachineConfig& config_;
    int number_;
    Layer layer_;
};

}  // namespace rasterlab
