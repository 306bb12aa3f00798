#ifndef __wasm__

#include <sys/mman.h>
#include <ucontext.h>

#include <bit>
#include <cstdint>
#include <new>

#include "time/own_stack.hpp"

// AddressSanitizer must be told of each change of stack. These are null unless it is linked in.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** save, const void* bottom, size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* save, const void** bottom, size_t* size);
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void* address, size_t size);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace rasterlab {
namespace {

// As much as a thread has; pages are committed only when touched. The guard turns an overflow into
// a clean crash.
constexpr std::size_t stack_bytes = std::size_t{8} << 20U;
constexpr std::size_t guard_bytes = std::size_t{64} << 10U;

void leaving_for(void** save, const void* bottom, std::size_t size) {
    if (__sanitizer_start_switch_fiber != nullptr)
        __sanitizer_start_switch_fiber(save, bottom, size);
}

void arrived_from(void* save, const void** bottom, std::size_t* size) {
    if (__sanitizer_finish_switch_fiber != nullptr) {
        __sanitizer_finish_switch_fiber(save, bottom, size);
    }
}

}  // namespace

struct OwnStack::State {
    /// makecontext passes only ints.
    static void start(unsigned address_high, unsigned address_low) {
        const auto address =
            static_cast<std::uintptr_t>(std::uint64_t{address_high} << 32U | address_low);
        State& self = *std::bit_cast<State*>(address);
        arrived_from(nullptr, &self.caller_bottom, &self.caller_bytes);
        self.body();
        leaving_for(nullptr, self.caller_bottom, self.caller_bytes);
    }

    std::function<void()> body;
    void* memory = nullptr;
    ucontext_t own{};
    ucontext_t caller{};
    const void* caller_bottom = nullptr;
    std::size_t caller_bytes = 0;
};

OwnStack::OwnStack(std::function<void()> body) : state_(std::make_unique<State>()) {
    State& state = *state_;
    state.body = std::move(body);
    state.memory =
        mmap(nullptr, stack_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (state.memory == MAP_FAILED) throw std::bad_alloc();
    mprotect(state.memory, guard_bytes, PROT_NONE);
    getcontext(&state.own);
    state.own.uc_stack.ss_sp = state.memory;
    state.own.uc_stack.ss_size = stack_bytes;
    state.own.uc_link = &state.caller;
    const std::uint64_t address{std::bit_cast<std::uintptr_t>(&state)};
    makecontext(&state.own, std::bit_cast<void (*)()>(&State::start), 2,
                static_cast<unsigned>(address >> 32U), static_cast<unsigned>(address));
}

OwnStack::~OwnStack() {
    if (__asan_unpoison_memory_region != nullptr)
        __asan_unpoison_memory_region(state_->memory, stack_bytes);
    munmap(state_->memory, stack_bytes);
}

void OwnStack::enter() {
    void* save = nullptr;
    leaving_for(&save, state_->memory, stack_bytes);
    swapcontext(&state_->caller, &state_->own);
    arrived_from(save, nullptr, nullptr);
}

void OwnStack::leave() {
    void* save = nullptr;
    leaving_for(&save, state_->caller_bottom, state_->caller_bytes);
    swapcontext(&state_->own, &state_->caller);
    arrived_from(save, &state_->caller_bottom, &state_->caller_bytes);
}

}  // namespace rasterlab

#endif
