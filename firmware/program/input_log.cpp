#include "program/input_log.hpp"

#include <fmt/format.h>

#include "rasterlab/instruction.hpp"

namespace rasterlab {
namespace {

constexpr std::string_view character_keys = "abcdefghijklmnopqrstuvwxyz0123456789";
constexpr std::int64_t last_input_frame = 1'000'000'000;

std::string_view key_name(std::size_t bit) {
    return bit < named_keys.size() ? named_keys[bit].name
                                   : character_keys.substr(bit - named_keys.size(), 1);
}

std::uint64_t key_called(std::string_view name) {
    const bool is_quoted = name.size() > 2 && name.front() == name.back() &&
                           (name.front() == '\'' || name.front() == '"');
    const std::string wanted = lowercase(is_quoted ? name.substr(1, name.size() - 2) : name);
    for (std::size_t bit = 0; bit < named_keys.size() + character_keys.size(); ++bit) {
        if (key_name(bit) == wanted) return std::uint64_t{1} << bit;
    }
    return 0;
}

std::int64_t whole_word(const TextLine& line, std::string_view word, const char* what,
                        std::int64_t low, std::int64_t high) {
    const std::optional<std::int64_t> value = parse_integer(word);
    if (!value || *value < low || *value > high)
        line.fail(
            fmt::format("{} is a whole number from {} to {}, not '{}'", what, low, high, word),
            word);
    return *value;
}

}  // namespace

std::uint64_t key_bit(std::int32_t code) {
    if (const auto named = std::ranges::find(named_keys, code, &NamedKey::code);
        named != named_keys.end())
        return std::uint64_t{1} << (named - named_keys.begin());
    if (code >= 'A' && code <= 'Z') code += 'a' - 'A';
    const std::size_t index =
        code > 0 && code <= 'z' ? character_keys.find(static_cast<char>(code)) : std::string::npos;
    return index == std::string::npos ? 0 : std::uint64_t{1} << (named_keys.size() + index);
}

InputState InputLog::at(std::int64_t frame) const {
    const auto later = std::ranges::upper_bound(changes_, frame, {}, &Change::frame);
    return later == changes_.begin() ? InputState{} : later[-1].state;
}

void InputLog::set(std::int64_t frame, const InputState& state) {
    while (!changes_.empty() && changes_.back().frame >= frame) changes_.pop_back();
    if (state != at(frame)) changes_.push_back({frame, state});
}

std::string InputLog::to_script(std::int64_t frames) const {
    std::string script;
    InputState before;
    for (const auto& [frame, state] : changes_) {
        if (frame >= frames) break;
        for (std::size_t bit = 0; (state.keys ^ before.keys) >> bit != 0; ++bit) {
            if (((state.keys ^ before.keys) >> bit & 1U) != 0)
                script += fmt::format("{} {} {}\n", frame,
                                      (state.keys >> bit & 1U) != 0 ? "down" : "up", key_name(bit));
        }
        if (state.pointer && (state.pointer != before.pointer || state.buttons != before.buttons))
            script += fmt::format("{} pointer {} {} {}\n", frame, state.pointer->x,
                                  state.pointer->y, state.buttons);
        before = state;
    }
    return script;
}

void InputScript::add(const TextLine& line) {
    const std::string_view text = line.text();
    const std::vector<std::string_view> words =
        split_words(text.substr(0, std::min(text.find_first_of("#;"), text.find("//"))));
    if (words.empty()) return;
    const std::int64_t frame = whole_word(line, words[0], "the frame", 0, last_input_frame);
    if (frame < frame_)
        line.fail(
            fmt::format("frame {} comes after frame {}; lines must be in order", frame, frame_));
    if (std::exchange(frame_, frame) != frame) keys_changed_ = 0;
    const std::string event = words.size() > 1 ? lowercase(words[1]) : "";
    if (event == "down" || event == "up") {
        if (words.size() != 3) line.fail(fmt::format("expected FRAME {} KEY", event), words.back());
        change_key(line, words[2], event == "down");
    } else if (event == "pointer") {
        if (words.size() != 5) line.fail("expected FRAME pointer X Y BUTTONS", words.back());
        const auto coordinate = [&](std::size_t word, const char* what) {
            return static_cast<int>(
                whole_word(line, words[word], what, min_coordinate, max_coordinate));
        };
        state_.pointer = Point{coordinate(2, "x"), coordinate(3, "y")};
        state_.buttons = static_cast<int>(whole_word(line, words[4], "BUTTONS", 0, 7));
    } else {
        line.fail("expected down, up or pointer after the frame",
                  words[std::min<std::size_t>(1, words.size() - 1)]);
    }
    log.set(frame, state_);
}

void InputScript::change_key(const TextLine& line, std::string_view name, bool down) {
    const std::uint64_t key = key_called(name);
    if (key == 0)
        line.fail(fmt::format("unknown key '{}'; a key is {}", name, keys_in_words), name);
    if (((state_.keys & key) != 0) == down) return;
    if ((keys_changed_ & key) != 0)
        warnings.push_back({line.place(name),
                            fmt::format("this undoes a line of the same frame, so the program "
                                        "never sees the key {}",
                                        down ? "up" : "down"),
                            true});
    keys_changed_ |= key;
    state_.keys ^= key;
}

void InputScript::add_file(std::string_view text, const std::string& file_name) {
    for_each_line(text, file_name, [this](const TextLine& line) { add(line); });
}

}  // namespace rasterlab
