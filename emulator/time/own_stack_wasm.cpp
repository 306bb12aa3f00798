// WebAssembly cannot switch stacks in all browsers. Binaryen's Asyncify rewrites each function, so
// that it can return early with its locals saved ("unwind"), and be called again up to that place
// ("rewind"). It cannot do that within a `catch` block, or a destructor that an exception runs.
#ifdef __wasm__

#include <array>
#include <cstddef>

#include "time/own_stack.hpp"

#define RASTERLAB_ASYNCIFY(name) [[clang::import_module("asyncify"), clang::import_name(name)]]

extern "C" {
RASTERLAB_ASYNCIFY("start_unwind") void start_unwind(void* saved);
RASTERLAB_ASYNCIFY("stop_unwind") void stop_unwind();
RASTERLAB_ASYNCIFY("start_rewind") void start_rewind(void* saved);
RASTERLAB_ASYNCIFY("stop_rewind") void stop_rewind();
// Variables whose address is taken lie on a further stack, in memory.
std::byte* emscripten_stack_get_current();
void _emscripten_stack_restore(std::byte* top);
}

namespace rasterlab {

struct OwnStack::State {
    /// It is called twice for each switch: to begin the unwinding, and at the end of the rewinding.
    static void turn(State& self) {
        self.has_left = !self.has_left;
        if (self.has_left) {
            start_unwind(&self.saved);
        } else {
            stop_rewind();
        }
    }

    std::function<void()> body;
    alignas(16) std::array<std::byte, 1U << 20U> variables;
    alignas(16) std::array<std::byte, 1U << 18U> locals;
    std::byte* top = variables.data() + variables.size();
    /// As Asyncify wants it.
    struct {
        std::byte* next;
        std::byte* end;
    } saved{locals.data(), locals.data() + locals.size()};
    bool has_left = false;
    /// Asyncify does not rewrite a function that calls it, so `turn` must never be inlined.
    void (*volatile call_turn)(State&) = turn;
};

OwnStack::OwnStack(std::function<void()> body) : state_(std::make_unique_for_overwrite<State>()) {
    state_->body = std::move(body);
}

OwnStack::~OwnStack() = default;

[[gnu::noinline]] void OwnStack::enter() {
    State& state = *state_;
    std::byte* const callers_top = emscripten_stack_get_current();
    _emscripten_stack_restore(state.top);
    if (state.has_left) start_rewind(&state.saved);
    state.body();
    // It checks the buffer that was last in use, which may be gone if the body has returned.
    if (state.has_left) stop_unwind();
    state.top = emscripten_stack_get_current();
    _emscripten_stack_restore(callers_top);
}

void OwnStack::leave() {
    state_->call_turn(*state_);
}

}  // namespace rasterlab

#endif
