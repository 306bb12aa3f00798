// Turns the user's keys and mouse into a log, a frame at a time. What is in the log already, from a
// script or from before a step back, is played until the user does something new.
#pragma once

#include <memory>

#include "program/input_log.hpp"

namespace rasterlab {

class InputFeed {
public:
    explicit InputFeed(InputLog script) : script_(std::move(script)) { restart(); }

    /// Only the script is left.
    void restart() {
        log_ = std::make_shared<InputLog>(script_);
        held_ = pressed_ = {};
        has_news_ = false;
    }
    [[nodiscard]] std::shared_ptr<const InputLog> log() const { return log_; }

    void set_key(std::int32_t code, bool down) {
        InputState state = held_;
        state.keys = down ? state.keys | key_bit(code) : state.keys & ~key_bit(code);
        hold(state);
    }
    /// Off the picture the pointer stays where it was, and buttons can only come up.
    void set_pointer(std::optional<Point> at, int buttons) {
        hold({held_.keys, at ? at : held_.pointer, at ? buttons : buttons & held_.buttons});
    }
    void release_all() { hold({0, held_.pointer, 0}); }

    /// Before `frame` begins. What was pressed and let go since the last is held for this one.
    void latch(std::int64_t frame) {
        if (!has_news_) return;
        const InputState state{held_.keys | pressed_.keys, held_.pointer,
                               held_.buttons | pressed_.buttons};
        log_->set(frame, state);
        pressed_ = {};
        has_news_ = state != held_;
    }
    /// Before a step back from `frame`: what has been recorded ends with nothing held.
    void close(std::int64_t frame) {
        release_all();
        pressed_ = {};
        latch(frame + 1);
    }

private:
    void hold(const InputState& state) {
        if (state == held_) return;
        pressed_.keys |= state.keys & ~held_.keys;
        pressed_.buttons |= state.buttons & ~held_.buttons;
        held_ = state;
        has_news_ = true;
    }

    InputLog script_;
    std::shared_ptr<InputLog> log_;
    InputState held_;
    InputState pressed_;  ///< since the last latch
    bool has_news_ = false;
};

}  // namespace rasterlab
