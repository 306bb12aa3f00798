// Layers, window IDs, cells and sprites, against a mixer that works out each pixel by itself.
#include <fmt/ranges.h>

#include <cmath>

#include "screens.hpp"

namespace rasterlab {
namespace {

/// A pixel of a picture is clear, or has a value.
using Dots = Grid<std::optional<Pixel>>;

template <typename Visit>
void for_each_point(Rect box, const Visit& visit) {
    for (int y = box.top(); y < box.bottom(); ++y) {
        for (int x = box.left(); x < box.right(); ++x) visit(Point{x, y});
    }
}

/// The bits of red, green and blue where planes drive the guns.
std::array<int, 3> gun_bits_of(int planes) {
    if (planes == 8) return {3, 3, 2};
    return planes == 16 ? std::array{5, 6, 5} : std::array{8, 8, 8};
}

/// With each gun at the nearest level of other planes.
Pixel with_gun_bits(Pixel value, int from_planes, int to_planes) {
    const auto from = gun_bits_of(from_planes);
    const auto to = gun_bits_of(to_planes);
    Pixel result = 0;
    int shift = from[0] + from[1] + from[2];
    for (std::size_t gun = 0; gun < 3; ++gun) {
        shift -= from[gun];
        const double level = 1.0 * (value >> shift & low_bits(from[gun])) / low_bits(from[gun]);
        result = result << to[gun] | static_cast<Pixel>(std::lround(level * low_bits(to[gun])));
    }
    return result;
}

/// Makes up a machine and a program, and keeps what the program should leave in each layer.
class RandomScene {
public:
    explicit RandomScene(int seed) : dice_(seed), is_indexed_(seed % 3 != 0) {
        choose_machine();
        if (is_indexed_) load_tables();
        load_tiles();
        if (window_bits_ > 0) draw_window_ids();
        for (Sheet& sheet : sheets_) draw_on(sheet);
        place_sprites();
    }

    [[nodiscard]] Grid<Rgb> picture() const {
        Grid<Rgb> result(size.x, size.y);
        for_each_point(result.bounds(), [&](Point at) { result[at] = color_at(at); });
        return result;
    }
    [[nodiscard]] int dropped_in_a_frame() const {
        int dropped = 0;
        for (int y = 0; y < size.y; ++y)
            dropped += std::max(0, int_size(sprites_on(y)) - per_line_);
        return dropped * scale.y;
    }

    Point size;
    Point scale;
    Settings settings;
    std::string program;
    ReadyImages files;

private:
    struct Sheet {
        int number = 0;
        int planes = 0;
        bool has_cells = false;
        Grid<Pixel> pixels;
        std::string_view blend = "opaque";
        Pixel alpha = 255;
        Point position{};
        Point scroll{};

        [[nodiscard]] Point source_of(Point at) const {
            return {wrap(at.x - position.x + scroll.x, pixels.width()),
                    wrap(at.y - position.y + scroll.y, pixels.height())};
        }
    };
    struct Figure {
        Point position;
        Dots dots;
    };
    struct Tile {
        Dots dots;
        bool takes_color = false;
    };

    template <typename... Values>
    void say(fmt::format_string<Values...> form, Values&&... values) {
        program += fmt::format(form, std::forward<Values>(values)...) + '\n';
    }
    Pixel any_value(int planes) {
        if (dice_.one_in(5)) return 0;
        const auto half = [&] { return static_cast<Pixel>(dice_.between(0, 0xFFFF)); };
        const Pixel high = half();
        return (high << 16U | half()) & low_bits(planes);
    }
    Point any_place() { return {dice_.between(-5, size.x), dice_.between(-5, size.y)}; }
    Rect any_box(Rect within) {
        return {dice_.between(-2, within.width - 1), dice_.between(-2, within.height - 1),
                dice_.between(1, within.width), dice_.between(1, within.height)};
    }

    const char* kind_of_pixels(int number) {
        return number == 0 && dice_.one_in(4) ? "runs" : "bitmap";
    }

    void add_sheet(int number, const std::string& section, Point sheet_size) {
        const int planes = is_indexed_ ? dice_.between(2, 5) : dice_.pick({8, 8, 16, 24, 32});
        const bool has_cells = planes <= 8 && dice_.one_in(3) && (number > 0 || window_bits_ == 0);
        sheets_.push_back({number, planes, has_cells, {sheet_size.x, sheet_size.y}});
        set(settings, (section + "planes").c_str(), planes);
        set(settings, (section + "kind").c_str(), has_cells ? "cells" : kind_of_pixels(number));
    }

    void choose_machine() {
        size = {dice_.between(8, 36), dice_.between(6, 14)};
        scale = {dice_.pick({1, 1, 2, 3}), dice_.pick({1, 1, 2})};
        cell_ = {dice_.between(2, 9), dice_.between(2, 5)};
        sprite_size_ = {dice_.between(2, 9), dice_.between(2, 6)};
        window_bits_ = dice_.pick({0, 0, 1, 2});
        per_line_ = dice_.between(1, 3);
        sprites_.resize(to_size(dice_.pick({0, 3, 8})));
        const Point off_screen{dice_.pick({0, 7}), dice_.pick({0, 3})};
        add_sheet(0, "framebuffer.", size + off_screen);
        for (int number = 1; number <= 3; ++number) {
            if (dice_.one_in(3)) continue;
            const std::string section = fmt::format("layer{}.", number);
            add_sheet(number, section, {dice_.between(1, 44), dice_.between(1, 18)});
            Sheet& sheet = sheets_.back();
            sheet.blend = dice_.pick({"key", "key", "opaque", "alpha", "alpha"});
            sheet.alpha = static_cast<Pixel>(dice_.between(0, 255));
            set(settings, (section + "width").c_str(), sheet.pixels.width());
            set(settings, (section + "height").c_str(), sheet.pixels.height());
            set(settings, (section + "blend").c_str(), sheet.blend);
            set(settings, (section + "alpha").c_str(), sheet.alpha);
        }
        sprite_planes_ = is_indexed_ ? dice_.between(1, 5) : sheets_[0].planes;
        for (const auto& [key, value] : {std::pair{"video.scale_x", scale.x},
                                         {"video.scale_y", scale.y},
                                         {"framebuffer.offscreen_columns", off_screen.x},
                                         {"framebuffer.offscreen_rows", off_screen.y},
                                         {"framebuffer.cell_width", cell_.x},
                                         {"framebuffer.cell_height", cell_.y},
                                         {"framebuffer.window_bits", window_bits_},
                                         {"sprites.count", int_size(sprites_)},
                                         {"sprites.width", sprite_size_.x},
                                         {"sprites.height", sprite_size_.y},
                                         {"sprites.planes", sprite_planes_},
                                         {"sprites.per_line", per_line_},
                                         {"memory.bus_bits", dice_.pick({16, 32, 64})}})
            set(settings, key, value);
        set(settings, "color.lut", is_indexed_ ? "indexed" : "none");
        set(settings, "memory.kind", dice_.pick({"vram", "dram", "sram"}));
        set(settings, "framebuffer.layout", dice_.pick({"packed", "planar", "parallel", "tight"}));
        set(settings, "framebuffer.tile_memory", dice_.pick({"own", "shared"}));
        set(settings, "framebuffer.line_buffer", dice_.one_in(3));
    }

    void load_tables() {
        int planes = sprites_.empty() ? 0 : sprite_planes_;
        for (const Sheet& sheet : sheets_) planes = std::max(planes, sheet.planes);
        tables_.resize(std::size_t{1} << window_bits_);
        for (std::size_t id = 0; id < tables_.size(); ++id) {
            if (window_bits_ > 0) say("window {}", id);
            for (int entry = 0; entry < 1 << planes; ++entry)
                say("lut {}, {}", entry, tables_[id].emplace_back(any_value(24)));
        }
        say("window any");
    }

    /// Defines it as `P<number>`, with the highest number so far: an image of `planes`, or else a
    /// bitmap, whose dots are given as `ink`.
    Dots define_picture(Point most, std::optional<int> planes, Pixel ink) {
        Dots dots(dice_.between(1, most.x), dice_.between(1, most.y));
        const std::string name = fmt::format("P{}", ++pictures_);
        Image image{dots.width(), dots.height(), {}, {}, {}};
        std::string art;
        for_each_point(dots.bounds(), [&](Point at) {
            if (!dice_.one_in(4)) dots[at] = planes ? any_value(*planes) : ink;
            image.pixels.push_back(dots[at].value_or(0));
            image.opaque.push_back(dots[at] ? 1 : 0);
            art += dots[at] ? '#' : '.';
            if (at.x + 1 == dots.width()) art += '\n';
        });
        if (planes) {
            files.images[name] = image;
            say(".image {0}, \"{0}\"", name);
        } else {
            say(".bitmap {}\n{}.end", name, art);
        }
        return dots;
    }

    void load_tiles() {
        int planes = 32;
        for (const Sheet& sheet : sheets_)
            planes = std::min(planes, sheet.has_cells ? sheet.planes : 32);
        tiles_.resize(1);
        for (int number = 1; planes < 32 && number <= 4; ++number) {
            const bool is_bitmap = !is_indexed_ || dice_.one_in(2);
            tiles_.push_back(
                {define_picture(cell_, is_bitmap ? std::nullopt : std::optional(planes), 1),
                 is_bitmap});
            say("tile {}, P{}", number, pictures_);
        }
    }

    void fill_box(Grid<Pixel>& pixels, int planes, std::optional<Pixel> window) {
        const Rect box = any_box(pixels.bounds());
        const Pixel value = any_value(planes);
        say("color {:#x}\nfill_rect {}, {}, {}, {}", value, box.x, box.y, box.width, box.height);
        for_each_point(intersect(box, pixels.bounds()), [&](Point at) {
            if (!window || ids_[at] == *window) pixels[at] = value;
        });
    }

    void draw_window_ids() {
        ids_ = Grid<Pixel>(sheets_[0].pixels.width(), sheets_[0].pixels.height());
        say("layer windows");
        for (int i = 0; i < 4; ++i) fill_box(ids_, window_bits_, std::nullopt);
    }

    void put_image(Sheet& sheet, std::optional<Pixel> window) {
        const int planes = is_indexed_ ? sheet.planes : sheets_[0].planes;
        const Dots dots = define_picture({9, 6}, planes, 0);
        const Rect box = any_box(sheet.pixels.bounds());
        say("image {}, {}, P{}", box.x, box.y, pictures_);
        for_each_point(dots.bounds(), [&](Point dot) {
            const Point at = dot + Point{box.x, box.y};
            if (!dots[dot] || !sheet.pixels.bounds().contains(at) ||
                (window && ids_[at] != *window))
                return;
            const Pixel opaque = sheet.planes == 32 ? 0xFF000000 : 0;
            sheet.pixels[at] = is_indexed_ || sheet.number == 0
                                   ? *dots[dot]
                                   : with_gun_bits(*dots[dot], planes, sheet.planes) | opaque;
        });
    }

    void put_cell(Sheet& sheet) {
        const Point place{dice_.between(-1, sheet.pixels.width() / cell_.x + 1),
                          dice_.between(-1, sheet.pixels.height() / cell_.y + 1)};
        const int number = dice_.between(0, int_size(tiles_) - 1);
        const Pixel color = any_value(sheet.planes);
        const Pixel background = any_value(sheet.planes);
        say("color {}\nbackground {}\ncell {}, {}, {}", color, background, place.x, place.y,
            number);
        const Tile& tile = tiles_[to_size(number)];
        const Point corner{place.x * cell_.x, place.y * cell_.y};
        for_each_point(intersect({corner.x, corner.y, cell_.x, cell_.y}, sheet.pixels.bounds()),
                       [&](Point at) {
                           const auto dot = tile.dots.bounds().contains(at - corner)
                                                ? tile.dots[at - corner]
                                                : std::nullopt;
                           const Pixel ink = tile.takes_color ? color : dot.value_or(0);
                           sheet.pixels[at] = dot ? ink : background;
                       });
    }

    void draw_on(Sheet& sheet) {
        say("layer {}", sheet.number);
        for (int i = 0; sheet.has_cells && i < 25; ++i) put_cell(sheet);
        for (int i = 0; !sheet.has_cells && i < 6; ++i) {
            // A window gates only the picture.
            std::optional<Pixel> window;
            if (window_bits_ > 0 && dice_.one_in(2)) window = any_value(window_bits_);
            say("window {}", window ? std::to_string(*window) : "any");
            if (sheet.number > 0) window.reset();
            i % 3 == 2 ? put_image(sheet, window) : fill_box(sheet.pixels, sheet.planes, window);
        }
        if (dice_.one_in(2)) sheet.scroll = any_place();
        say("scroll {}, {}", sheet.scroll.x, sheet.scroll.y);
        if (sheet.number == 0 || dice_.one_in(3)) return;
        sheet.position = any_place();
        say("layer_position {}, {}, {}", sheet.number, sheet.position.x, sheet.position.y);
    }

    void place_sprites() {
        for (std::size_t number = 0; number < sprites_.size(); ++number) {
            if (dice_.one_in(6)) continue;
            const Pixel ink = any_value(sprite_planes_);
            Figure& sprite = sprites_[number];
            sprite.dots = define_picture(
                sprite_size_, dice_.one_in(2) ? std::optional(sprite_planes_) : std::nullopt, ink);
            sprite.position = any_place();
            say("color {:#x}\nsprite {}, {}, {}, P{}", ink, number, sprite.position.x,
                sprite.position.y, pictures_);
            if (dice_.one_in(2)) continue;
            sprite.position = any_place();
            say("sprite {}, {}, {}", number, sprite.position.x, sprite.position.y);
        }
    }

    [[nodiscard]] std::vector<const Figure*> sprites_on(int y) const {
        std::vector<const Figure*> found;
        for (const Figure& sprite : sprites_) {
            const Rect box{sprite.position.x, sprite.position.y, sprite_size_.x, sprite_size_.y};
            if (!sprite.dots.empty() && !intersect(box, {0, y, size.x, 1}).empty())
                found.push_back(&sprite);
        }
        return found;
    }

    [[nodiscard]] Rgb color_of(Pixel value, int planes, Pixel window = 0) const {
        return is_indexed_ ? tables_[window][value] : with_gun_bits(value, planes, 24);
    }

    [[nodiscard]] Rgb laid_over(Rgb under, const Sheet& sheet, Pixel value) const {
        Pixel alpha = sheet.blend == "alpha" ? sheet.alpha : 255;
        if (sheet.blend != "opaque" && value == 0) alpha = 0;
        if (sheet.blend == "alpha" && sheet.planes == 32) alpha = value >> 24U;
        const Rgb over = color_of(value, sheet.planes);
        const auto gun = [&](std::size_t i) {
            return static_cast<Rgb>(std::lround(
                std::lerp(1.0 * channel(under, i), 1.0 * channel(over, i), alpha / 255.0)));
        };
        return pack_rgb(gun(0), gun(1), gun(2));
    }

    [[nodiscard]] Rgb color_at(Point at) const {
        std::vector<const Figure*> sprites = sprites_on(at.y);
        sprites.resize(std::min(sprites.size(), to_size(per_line_)));
        for (const Figure* sprite : sprites) {
            const Point dot = at - sprite->position;
            if (sprite->dots.bounds().contains(dot) && sprite->dots[dot])
                return color_of(*sprite->dots[dot], sprite_planes_);
        }
        const Point source = sheets_[0].source_of(at);
        Rgb color =
            color_of(sheets_[0].pixels[source], sheets_[0].planes, ids_.empty() ? 0 : ids_[source]);
        for (const Sheet& sheet : std::span(sheets_).subspan(1)) {
            if (sheet.pixels.bounds().contains(at - sheet.position))
                color = laid_over(color, sheet, sheet.pixels[sheet.source_of(at)]);
        }
        return color;
    }

    Dice dice_;
    bool is_indexed_;
    Point cell_;
    Point sprite_size_;
    int sprite_planes_ = 0;
    int per_line_ = 0;
    int window_bits_ = 0;
    int pictures_ = 0;
    std::vector<Sheet> sheets_;
    Grid<Pixel> ids_;
    std::vector<std::vector<Rgb>> tables_;
    std::vector<Tile> tiles_;
    std::vector<Figure> sprites_;
};

TEST(Mixing, GivesThePictureAndTheDroppedSpritesOfABruteForceMixer) {
    int dropped = 0;
    for (int seed = 0; seed < case_count(150); ++seed) {
        RandomScene scene(seed);
        SCOPED_TRACE(fmt::format("seed {}: {}x{} {}\n{}", seed, scene.size.x, scene.size.y,
                                 fmt::join(scene.settings, " "), scene.program));
        const MachineConfig machine = unhurried_machine(
            {scene.size.x * scene.scale.x, scene.size.y * scene.scale.y}, scene.settings);
        const StillFrame frame = still_frame(machine, scene.program, scene.files);
        ASSERT_TRUE(shows_scaled(frame.picture, scene.picture(), scene.scale));
        ASSERT_EQ(frame.counters.sprites_dropped, scene.dropped_in_a_frame());
        dropped += scene.dropped_in_a_frame();
    }
    EXPECT_GT(dropped, 0);
}

}  // namespace
}  // namespace rasterlab
