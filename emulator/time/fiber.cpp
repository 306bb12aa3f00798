#include "time/fiber.hpp"

#include <utility>

namespace rasterlab {

Fiber::Fiber(std::function<void()> body)
    : stack_([this, body = std::move(body)] {
          started_ = true;
          try {
              body();
          } catch (...) {
              escaped_ = std::current_exception();
          }
          finished_ = true;
      }) {}

Fiber::~Fiber() {
    cancelled_ = true;
    while (started_ && !finished_) stack_.enter();
}

void Fiber::resume() {
    if (!finished_) stack_.enter();
    if (escaped_) std::rethrow_exception(std::exchange(escaped_, nullptr));
}

void Fiber::suspend() {
    stack_.leave();
    if (cancelled_) throw Cancelled{};
}

}  // namespace rasterlab
