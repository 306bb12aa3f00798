// Flood and boundary fill. The region is that of the picture before the fill: the processor
// remembers where it has been, and never judges a pixel that it may have written.
#include <fmt/format.h>

#include "primitives/rows.hpp"

namespace rasterlab {
namespace {

enum class Bounded : std::uint8_t { by_other_values, by_one_value };

class Region {
public:
    /// `value` is what the region's pixels have, or what its boundary's have.
    Region(Datapath& datapath, Bounded bounded, Pixel value)
        : datapath_(datapath),
          bounds_(datapath.bounds()),
          bounded_(bounded),
          value_(value),
          taken_(to_size(bounds_.width) * to_size(bounds_.height)),
          word_(to_size(datapath.pixels_per_word())) {}

    /// Whether the pixel belongs and is not taken yet. The last word read is kept in a latch.
    bool is_open(Point pixel) {
        if (!bounds_.contains(pixel)) return false;
        datapath_.spend(Step::test_pixel);
        if (taken_[index(pixel)]) return false;
        const int width = int_size(word_);
        if (!Rect{word_start_.x, word_start_.y, width, 1}.contains(pixel)) {
            word_start_ = {pixel.x - pixel.x % width, pixel.y};
            datapath_.read_span(word_start_, word_);
        }
        return (word_[to_size(pixel.x - word_start_.x)] == value_) ==
               (bounded_ == Bounded::by_other_values);
    }
    void take(Point pixel) { taken_[index(pixel)] = true; }

    void push(Point pixel) {
        datapath_.spend(Step::stack);
        stack_.push_back(pixel);
        datapath_.note_stack_depth(std::ssize(stack_));
    }
    std::optional<Point> pop() {
        if (stack_.empty()) return std::nullopt;
        datapath_.spend(Step::stack);
        const Point top = stack_.back();
        stack_.pop_back();
        return top;
    }

private:
    [[nodiscard]] std::size_t index(Point pixel) const {
        return to_size(pixel.y) * to_size(bounds_.width) + to_size(pixel.x);
    }

    Datapath& datapath_;
    Rect bounds_;
    Bounded bounded_;
    Pixel value_;
    std::vector<bool> taken_;
    std::vector<Pixel> word_;
    Point word_start_{-1, -1};
    std::vector<Point> stack_;
};

using SeedAlgorithm = void (*)(Datapath&, Region&, Point seed, int neighbours);

/// A pixel at a time, pushing every open neighbour.
void fill_by_stack(Datapath& datapath, Region& region, Point seed, int neighbours) {
    constexpr std::array<Point, 8> steps{
        {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};
    const auto visit = [&](Point pixel) {
        if (!region.is_open(pixel)) return;
        region.take(pixel);
        region.push(pixel);
    };
    visit(seed);
    while (const auto pixel = region.pop()) {
        datapath.write_span(*pixel, 1);
        for (const Point step : std::span(steps).first(to_size(neighbours))) visit(*pixel + step);
    }
}

/// A span at a time, pushing one seed for each open run above and below it.
void fill_by_spans(Datapath& datapath, Region& region, Point seed, int neighbours) {
    const int slant = neighbours == 8 ? 1 : 0;
    region.push(seed);
    while (const auto start = region.pop()) {
        if (!region.is_open(*start)) continue;
        int left = start->x;
        int right = start->x + 1;
        while (region.is_open({left - 1, start->y})) --left;
        while (region.is_open({right, start->y})) ++right;
        for (int x = left; x < right; ++x) region.take({x, start->y});
        datapath.spend(Step::span_setup);
        datapath.write_span({left, start->y}, right - left);
        for (const int y : {start->y - 1, start->y + 1}) {
            bool in_run = false;
            for (int x = left - slant; x < right + slant; ++x) {
                const bool open = region.is_open({x, y});
                if (open && !in_run) region.push({x, y});
                in_run = open;
            }
        }
    }
}

void seed_fill(Datapath& datapath, const Operands& operands, Bounded bounded,
               SeedAlgorithm algorithm) {
    const bool flood = bounded == Bounded::by_other_values;
    const int neighbours = operands.value_or(flood ? 2 : 3, 4);
    if (neighbours != 4 && neighbours != 8)
        throw Fault(fmt::format("a pixel has 4 or 8 neighbours, not {}", neighbours));
    const Point seed = operands.point(0);
    if (!datapath.bounds().contains(seed)) return;
    Region region(datapath, bounded,
                  flood ? datapath.read_pixel(seed)
                        : static_cast<Pixel>(operands[2]) & low_bits(datapath.planes()));
    algorithm(datapath, region, seed, neighbours);
}

}  // namespace

void add_seed_fill_instructions(InstructionSet& set) {
    Rows rows(set, "fills");
    const Operand neighbours = Operand::value("neighbours").optional();
    const auto add = [&](const std::string& mnemonic, Bounded bounded, SeedAlgorithm algorithm,
                         const char* help) {
        const bool flood = bounded == Bounded::by_other_values;
        rows.add(
            mnemonic,
            coordinates({"x", "y"}, flood ? std::vector{neighbours}
                                          : std::vector{Operand::value("v"), neighbours}),
            [=](Datapath& datapath, const Operands& operands) {
                seed_fill(datapath, operands, bounded, algorithm);
            },
            help,
            "color 14\nellipse 24, 16, 21, 13\ncircle 30, 16, 6\ncolor 12\nline 12, 0, 12, "
            "31\ncolor 9\n" +
                mnemonic + (flood ? " 18, 16" : " 18, 16, 14"));
    };
    add("flood_fill", Bounded::by_other_values, fill_by_spans,
        "Fills the connected pixels that have the seed's value; 4 neighbours, or 8.");
    add("flood_fill.span", Bounded::by_other_values, fill_by_spans,
        "The same as `flood_fill`: a span at a time.");
    add("flood_fill.stack", Bounded::by_other_values, fill_by_stack,
        "The same pixels, one at a time from a stack.");
    add("boundary_fill", Bounded::by_one_value, fill_by_spans,
        "Fills from the seed up to pixels of value v; 4 neighbours, or 8.");
    add("boundary_fill.span", Bounded::by_one_value, fill_by_spans,
        "The same as `boundary_fill`: a span at a time.");
    add("boundary_fill.stack", Bounded::by_one_value, fill_by_stack,
        "The same pixels, one at a time from a stack.");
}

}  // namespace rasterlab
