#pragma once

#include <functional>
#include <future>
#include <optional>
#include <utility>

namespace rasterlab {

/// Works something out on another thread, so that the window goes on. Only the latest question
/// gets its answer.
template <typename Answer>
class Background {
public:
    /// `question` must own all that it uses, and must not throw.
    void ask(std::function<Answer()> question) { waiting_ = std::move(question); }

    /// Call this often. It gives each answer once.
    std::optional<Answer> take() {
        if (running_.valid() &&
            running_.wait_for(std::chrono::seconds{0}) != std::future_status::ready)
            return std::nullopt;
        if (waiting_) {
            running_ = std::async(std::launch::async, std::exchange(waiting_, nullptr));
            return std::nullopt;
        }
        return running_.valid() ? std::optional(running_.get()) : std::nullopt;
    }

private:
    std::function<Answer()> waiting_;
    std::future<Answer> running_;
};

}  // namespace rasterlab
