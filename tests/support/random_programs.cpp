// The random programs of random_cases.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "support/random_fragments.hpp"

namespace rasterlab {
namespace {

/// Keeps track of what a program has set, so that no instruction faults.
class ProgramWriter {
public:
    ProgramWriter(Dice& dice, const MachineConfig& machine) : dice_(dice), machine_(machine) {}

    std::string program() {
        const bool has_more =
            !machine_.has_one_stream() || machine_.has_cells() || machine_.video.stereo;
        std::string text;
        for (int left = dice_.between(3, has_more ? 50 : 30); left > 0; --left)
            text += (has_more && dice_.one_in(2) ? display_instruction() : instruction()) + '\n';
        return text + pictures_;
    }

    std::string fragment_program() {
        const bool has_more =
            !machine_.has_one_stream() || machine_.has_cells() || machine_.video.stereo;
        const bool has_depth = machine_.framebuffer.depth_bits > 0;
        std::string text = has_depth && !dice_.one_in(4) ? "depth_test greater\n" : "";
        for (int left = dice_.between(3, 40); left > 0; --left) {
            if (layer_ == 0 && selected().kind != LayerKind::cells && dice_.one_in(2)) {
                text += random_fragment_instruction(dice_, machine_);
            } else {
                text += has_more && dice_.one_in(3) ? display_instruction() : instruction();
            }
            text += '\n';
        }
        return text + pictures_ + random_textures(dice_, machine_);
    }

private:
    [[nodiscard]] Layer selected() const { return machine_.layer(layer_); }

    /// Replaces each capital of a form by a fresh value of its kind.
    std::string filled(std::string_view form) {
        if (form.find('%') != std::string_view::npos) return std::string(form);
        const FramebufferConfig& buffer = machine_.framebuffer;
        const int width = selected().width;
        const std::map<char, std::pair<int, int>> ranges{
            {'V', {0, 0x7FFFFFF}},
            {'A', {-0x3FFFFFFF, 0x3FFFFFFF}},
            {'R', {0, 19}},
            {'X', {-2, width}},
            {'Y', {-2, selected().rows}},
            {'W', {1, width + 2}},
            {'S', {0, 9}},
            {'L', {0, machine_.picture_height() - 1}},
            {'P', {-6, machine_.picture_width()}},
            {'Q', {-4, machine_.picture_height()}},
            {'C', {-1, width / buffer.cell_width}},
            {'D', {0, selected().rows / buffer.cell_height}},
            {'T', {0, 3}}};
        std::string text;
        for (const char c : form) {
            const auto range = ranges.find(c);
            text += range == ranges.end()
                        ? std::string(1, c)
                        : std::to_string(dice_.between(range->second.first, range->second.second));
        }
        return text;
    }

    [[nodiscard]] bool would_fault(std::string_view form) const {
        const auto has_any = [&](std::initializer_list<std::string_view> words) {
            return std::ranges::any_of(words, [&](std::string_view word) {
                return form.find(word) != std::string_view::npos;
            });
        };
        if (machine_.draws_in_bands()) return has_any({"blit", "flood", "edge_", "scroll"});
        return selected().kind == LayerKind::cells && !form.starts_with("wait") &&
               has_any({"point", "line", "circle", "rect", "fill", "text ", "blit"});
    }

    std::string instruction() {
        const auto form =
            dice_.pick<std::string_view>({"color V",
                                          "color V",
                                          "background V",
                                          "rop R",
                                          "rop xor",
                                          "rop copy",
                                          "plane_mask V",
                                          "plane_mask -1",
                                          "clip X, Y, W, W",
                                          "clip 0, 0, 99, 99",
                                          "shade S, transparent",
                                          "shade S",
                                          "pattern solid",
                                          "point X, Y",
                                          "plane_mask 1\npoint 0, 0\nplane_mask -1\npoint 0, 0",
                                          "line X, Y, X, Y",
                                          "line X, Y, X, Y",
                                          "line 0, Y, W, Y",
                                          "line.antialiased X, Y, X, Y",
                                          "polyline X, Y, X, Y, X, Y",
                                          "circle X, Y, S",
                                          "rect X, Y, W, W",
                                          "fill_rect X, Y, W, S",
                                          "fill_rect X, Y, W, S",
                                          "clear",
                                          "fill_circle X, Y, S",
                                          "fill_polygon X, Y, X, Y, X, Y",
                                          "fill_polygon.edge_fill X, Y, X, Y, X, Y",
                                          "fill_polygon.edge_flag X, Y, X, Y, X, Y",
                                          "flood_fill X, Y",
                                          "text X, Y, \"#g\"",
                                          "text_style S & 7",
                                          "blit X, Y, W, S, X, Y",
                                          "blit X, 1, W, 2, X, 1",
                                          "lut S, V",
                                          "lut V, V",
                                          "lut 0, V",
                                          "lut -1, V",
                                          "scroll X, Y",
                                          "scroll 0, Y",
                                          "wait_vblank",
                                          "wait_line L",
                                          "wait_line L",
                                          "wait_line 0\nwait_line 1 % HEIGHT",
                                          "wait_line (HEIGHT - 1) % HEIGHT\nwait_vblank",
                                          "beam_row r2\nlut 0, r2\ncolor r2",
                                          "swap",
                                          "div r0, 3"});
        if (!would_fault(form)) return filled(form);
        return machine_.draws_in_bands() ? instruction() : cell_instruction();
    }

    std::string cell_instruction() {
        if (machine_.framebuffer.cell_flips && dice_.one_in(3))
            return filled("cell C, D, T, ") + std::to_string(dice_.between(1, 3));
        return filled(dice_.pick({"cell C, D, T", "color V\nbackground V\ncell C, D, T",
                                  "color V\ncell_text C, D, \"#g\\nw&\"", "cell_number C, D, V"}));
    }

    /// Defines a bitmap of at most that size, and gives its name.
    std::string new_picture(int width, int height) {
        const std::string name = fmt::format("SHAPE{}", picture_count_++);
        pictures_ += fmt::format(".bitmap {}\n", name);
        width -= dice_.between(0, width > 1 ? 1 : 0);
        for (int rows = height - dice_.between(0, height > 1 ? 1 : 0); rows > 0; --rows) {
            for (int x = 0; x < width; ++x) pictures_ += dice_.one_in(3) ? '.' : '#';
            pictures_ += '\n';
        }
        pictures_ += ".end\n";
        return name;
    }

    std::string sprite_instruction() {
        const SpritesConfig& sprites = machine_.sprites;
        const int number = dice_.between(0, sprites.count - 1);
        const std::string place = filled("P, Q");
        const bool only_moves = sprite_pictures_.contains(number) && dice_.one_in(3);
        if (only_moves) return fmt::format("sprite {}, {}", number, place);
        std::string& picture = sprite_pictures_[number];
        if (picture.empty() || dice_.one_in(2))
            picture = new_picture(sprites.width, sprites.height);
        return fmt::format("{}sprite {}, {}, {}", filled(dice_.pick({"", "color V\n"})), number,
                           place, picture);
    }

    std::string display_instruction() {
        const FramebufferConfig& buffer = machine_.framebuffer;
        const std::vector<int> layers = machine_.layer_numbers();
        const int layer = layers[to_size(dice_.between(0, int_size(layers) - 1))];
        const int choice = dice_.between(0, 9);
        if (choice < 2 && layers.size() > 1) {
            layer_ = layer;
            const std::string fill =
                filled(dice_.pick({"", "\ncolor A * 2", "\nbackground A * 2\nclear"}));
            return (layer == window_layer ? "layer windows" : fmt::format("layer {}", layer)) +
                   fill;
        }
        if (choice == 2 && layer % window_layer != 0)
            return fmt::format("layer_position {}, {}", layer,
                               filled(dice_.pick({"P, Q", "T, T", "-S, -T"})));
        if (choice == 3 && buffer.window_bits > 0) {
            if (dice_.one_in(4)) return "window any";
            const int id = dice_.one_in(2) ? 0 : dice_.between(0, (1 << buffer.window_bits) - 1);
            return fmt::format("window {}\n{}", id, filled("lut 0, V"));
        }
        if (choice == 4 && machine_.has_cells()) {
            const std::string number = filled("T");
            return fmt::format("tile {}, {}", number,
                               new_picture(buffer.cell_width, buffer.cell_height));
        }
        if (choice == 5 && machine_.video.stereo)
            return dice_.pick({"eye left", "eye right", "eye right"});
        if (choice >= 7 && machine_.sprites.count > 0) return sprite_instruction();
        return selected().kind == LayerKind::cells ? cell_instruction() : instruction();
    }

    Dice& dice_;
    const MachineConfig& machine_;
    int layer_ = 0;
    std::string pictures_;
    int picture_count_ = 0;
    std::map<int, std::string> sprite_pictures_;
};

}  // namespace

std::string random_program(Dice& dice, const MachineConfig& machine) {
    return ProgramWriter(dice, machine).program();
}

std::string random_fragment_program(Dice& dice, const MachineConfig& machine) {
    return ProgramWriter(dice, machine).fragment_program();
}

}  // namespace rasterlab
