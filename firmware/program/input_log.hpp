// What the keys and the pointer do, frame by frame. A run with the same log is the same run.
#pragma once

#include <optional>
#include <span>

#include "rasterlab/geometry.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {

/// A key's code is that of its lower-case character; the arrows have negative ones.
struct NamedKey {
    std::string_view name;
    std::int32_t code;
};
inline constexpr auto named_keys = std::to_array<NamedKey>(
    {{"left", -1}, {"right", -2}, {"up", -3}, {"down", -4}, {"space", ' '}, {"enter", '\n'}});
inline constexpr std::string_view keys_in_words =
    "left, right, up, down, space, enter, a letter or a digit";

/// As a set of one key; 0 if no key has that code. A letter may be in either case.
std::uint64_t key_bit(std::int32_t code);

struct InputState {
    enum Button : std::uint8_t { left = 1, right = 2, middle = 4 };

    std::uint64_t keys = 0;
    std::optional<Point> pointer{};  ///< in the picture's pixels; nothing until it first moves
    int buttons = 0;

    friend bool operator==(const InputState&, const InputState&) = default;
};

class InputLog {
public:
    /// Nothing is held before the first change.
    [[nodiscard]] InputState at(std::int64_t frame) const;
    /// It holds from the start of `frame` on, and later changes are forgotten.
    void set(std::int64_t frame, const InputState& state);
    /// Of the last change; -1 without any.
    [[nodiscard]] std::int64_t last_frame() const {
        return changes_.empty() ? -1 : changes_.back().frame;
    }
    /// The script for the first `frames`.
    [[nodiscard]] std::string to_script(std::int64_t frames) const;

private:
    struct Change {
        std::int64_t frame;
        InputState state;
    };
    std::vector<Change> changes_;
};

/// Reads lines of `FRAME down KEY`, `FRAME up KEY` and `FRAME pointer X Y BUTTONS`.
class InputScript {
public:
    /// Throws InputError.
    void add(const TextLine& line);
    void add_file(std::string_view text, const std::string& file_name);

    InputLog log;
    std::vector<Diagnostic> warnings;

private:
    void change_key(const TextLine& line, std::string_view name, bool down);

    std::int64_t frame_ = 0;
    InputState state_;
    std::uint64_t keys_changed_ = 0;  ///< in this frame
};

}  // namespace rasterlab
