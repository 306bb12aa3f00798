#pragma once

#include "description/config.hpp"
#include "surfaces/pixel_store.hpp"

namespace rasterlab {

/// One or two buffers and the scratch plane. With one buffer, shown and drawn are the same.
class FrameBuffer {
public:
    explicit FrameBuffer(const MachineConfig& config)
        : scratch_(config.timing.width(), config.buffer_rows(), 1) {
        for (int i = 0; i < config.framebuffer.buffers; ++i) {
            buffers_.emplace_back(config.timing.width(), config.buffer_rows(),
                                  config.framebuffer.planes);
        }
    }

    [[nodiscard]] bool single() const { return buffers_.size() == 1; }
    [[nodiscard]] int shown_index() const { return shown_; }
    [[nodiscard]] int drawn_index() const { return single() ? 0 : 1 - shown_; }
    [[nodiscard]] const PixelStore& shown() const { return buffers_[to_size(shown_)]; }
    [[nodiscard]] const PixelStore& drawn() const { return buffers_[to_size(drawn_index())]; }
    [[nodiscard]] PixelStore& store(Surface surface) {
        return surface == Surface::scratch ? scratch_ : buffers_[to_size(drawn_index())];
    }

    void swap() { shown_ = drawn_index(); }

private:
    std::vector<PixelStore> buffers_;
    PixelStore scratch_;
    int shown_ = 0;
};

}  // namespace rasterlab
