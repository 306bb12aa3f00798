#pragma once

#include "controller/controller.hpp"
#include "display/display_sources.hpp"
#include "drawing/memory_port.hpp"

namespace rasterlab {

/// The processor as a client of the controller.
class ControlledPort final : public MemoryPort {
public:
    /// The arguments but `sources` must outlive this.
    ControlledPort(const MachineConfig& config, Controller& controller,
                   const DisplaySources& sources, FrameBuffer& memory, Timeline& timeline)
        : MemoryPort(config, memory, timeline),
          controller_(controller),
          sources_(sources),
          makes_snow_(config.makes_snow()) {}

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_span(const SpanWrite& span) override;

private:
    const Grant& wait_for_grant(const Access& access, int shown_row) override;
    const Grant* ask(const Access& access);
    const Grant* advance();
    const Grant& wait_after_asking();
    void before_write(int row, Instant time) override;

    // Shortcuts for bursts that only write. They give exactly what `MemoryPort` would.
    [[nodiscard]] bool allows_shortcuts(const SpanWrite& span) const {
        return writes_plain_bursts_ && observer_ == nullptr && span.surface == Surface::picture;
    }
    void write_hidden_run(const SpanWrite& span, const WordRun& run);

    Controller& controller_;
    DisplaySources sources_;
    bool makes_snow_;
    bool writes_plain_bursts_ = config_.draws_in_bursts() && !config_.processor.paces_words() &&
                                config_.framebuffer.kind != LayerKind::runs;
    Waits earlier_waits_;  ///< of the cycle that was handed over with the one in hand
};

}  // namespace rasterlab
