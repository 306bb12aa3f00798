#include "time/fiber.hpp"

#include <sys/mman.h>

#include <bit>
#include <cstdint>
#include <new>
#include <utility>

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

Fiber::Fiber(std::function<void()> body)
    : body_(std::move(body)),
      memory_(
          mmap(nullptr, stack_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    if (memory_ == MAP_FAILED) throw std::bad_alloc();
    mprotect(memory_, guard_bytes, PROT_NONE);
    getcontext(&own_context_);
    own_context_.uc_stack.ss_sp = memory_;
    own_context_.uc_stack.ss_size = stack_bytes;
    own_context_.uc_link = &caller_context_;
    // makecontext passes only ints.
    const std::uint64_t address{std::bit_cast<std::uintptr_t>(this)};
    makecontext(&own_context_, std::bit_cast<void (*)()>(&Fiber::enter), 2,
                static_cast<unsigned>(address >> 32U), static_cast<unsigned>(address));
}

Fiber::~Fiber() {
    cancelled_ = true;
    while (started_ && !finished_) switch_in();
    if (__asan_unpoison_memory_region != nullptr)
        __asan_unpoison_memory_region(memory_, stack_bytes);
    munmap(memory_, stack_bytes);
}

void Fiber::enter(unsigned address_high, unsigned address_low) {
    const auto address =
        static_cast<std::uintptr_t>(std::uint64_t{address_high} << 32U | address_low);
    Fiber& self = *std::bit_cast<Fiber*>(address);
    arrived_from(nullptr, &self.caller_stack_.bottom, &self.caller_stack_.size);
    try {
        self.body_();
    } catch (...) {
        self.escaped_ = std::current_exception();
    }
    self.finished_ = true;
    leaving_for(nullptr, self.caller_stack_.bottom, self.caller_stack_.size);
}

void Fiber::switch_in() {
    started_ = true;
    void* save = nullptr;
    leaving_for(&save, memory_, stack_bytes);
    swapcontext(&caller_context_, &own_context_);
    arrived_from(save, nullptr, nullptr);
}

void Fiber::resume() {
    if (!finished_) switch_in();
    if (escaped_) std::rethrow_exception(std::exchange(escaped_, nullptr));
}

void Fiber::suspend() {
    void* save = nullptr;
    leaving_for(&save, caller_stack_.bottom, caller_stack_.size);
    swapcontext(&own_context_, &caller_context_);
    arrived_from(save, &caller_stack_.bottom, &caller_stack_.size);
    if (cancelled_) throw Cancelled{};
}

}  // namespace rasterlab
