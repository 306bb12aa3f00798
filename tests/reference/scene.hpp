// All that the processor leaves for the display: buffers, maps, tiles, sprites and registers.
#pragma once

#include <map>

#include "reference/line_format.hpp"
#include "reference/raster.hpp"
#include "reference/word_memory.hpp"
#include "support/grid.hpp"
#include "surfaces/patterns.hpp"

namespace rasterlab::reference {

/// A register that the display looks at as a field's fetch begins.
template <typename T>
class History {
public:
    explicit History(T at_reset) : values_{{Instant::min(), at_reset}} {}
    void set(Instant from, T value) { values_[from] = value; }
    [[nodiscard]] T at(Instant time) const { return std::prev(values_.upper_bound(time))->second; }

private:
    std::map<Instant, T> values_;
};

struct LayerState {
    std::size_t drawn;  ///< this and the next are banks
    History<std::size_t> shown;
    History<Point> position{{}};
    Point scroll{};
    std::size_t eye_banks = 0;  ///< how far on the banks of the eye being drawn are

    [[nodiscard]] std::size_t drawn_bank() const { return drawn + eye_banks; }
    /// For a bank of the eye being drawn.
    [[nodiscard]] bool is_on_show(std::size_t bank, Instant time) const {
        return shown.at(time) + eye_banks == bank;
    }
};

struct FieldId {
    std::int64_t frame = 0;
    std::size_t field = 0;
};

/// What a layer shows on one row of the picture.
struct LineSource {
    int layer = 0;
    std::size_t bank = 0;
    Point origin;  ///< the first pixel, in the bank
    int left = 0;  ///< in the picture
    int width = 0;
};

class Scene {
public:
    Scene(const MachineConfig& config, const Raster& raster);

    [[nodiscard]] LayerState& layer(int number) { return layers_.at(number); }
    [[nodiscard]] const LayerState& layer(int number) const { return layers_.at(number); }
    /// It has no rows if there is no z-buffer.
    [[nodiscard]] std::size_t depth_bank() const { return banks.size() - 2; }
    [[nodiscard]] std::size_t scratch_bank() const { return banks.size() - 1; }
    [[nodiscard]] int layer_of(std::size_t bank) const { return bank_layers_[bank]; }
    void scroll(int number, Point origin);
    void show_cell(std::size_t bank, Point place) {
        shown_maps_[bank][place] = banks[bank].pixel(place);
    }

    [[nodiscard]] MapCell cell(int number, std::size_t bank, Point place) const;
    /// Of cells, as their tiles make it.
    [[nodiscard]] Pixel pixel(int number, std::size_t bank, Point at) const;
    /// `x` counts from the line's first.
    [[nodiscard]] Pixel pixel(const LineSource& line, int x) const;

    [[nodiscard]] Instant fetch_begins(FieldId id) const {
        return raster_.start_of(id.frame) + fetch_starts[id.field];
    }
    /// The part of the picture that the layer lies over; it may be empty.
    [[nodiscard]] Rect part_of(int number, FieldId id) const;
    /// By the scroll as it is now.
    [[nodiscard]] LineSource line_of(int number, FieldId id, int row) const;
    [[nodiscard]] bool shows(int number, FieldId id, std::size_t bank, int y) const;

    std::vector<WordMemory> banks;  ///< the buffers or maps of each layer, z and the scratch plane
    std::vector<Pattern> tiles;
    std::vector<Sprite> sprites;
    std::vector<Duration> fetch_starts;  ///< of each field, from the start of the frame

private:
    const MachineConfig& config_;
    const Raster& raster_;
    std::map<int, LayerState> layers_;
    std::vector<int> bank_layers_;
    std::vector<Grid<Pixel>> shown_maps_;  ///< by bank: the cells whose writes have ended
};

}  // namespace rasterlab::reference
