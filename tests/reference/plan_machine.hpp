// A machine that runs on a plan: drawing takes single cycles in the gaps that the display leaves.
#pragma once

#include "reference/display.hpp"
#include "reference/port.hpp"
#include "reference/reference_machine.hpp"

namespace rasterlab::reference {

class PlanMachine final : public ReferenceMachine {
public:
    explicit PlanMachine(const MachineConfig& config);

    FrameCounters finish_frames(std::int64_t frames) override;
    void write_texture(Duration work, std::int64_t address, std::int64_t words) override;

private:
    void write_words(const SpanWrite& span, int stream) override;
    void read_words(const SpanWrite& span, int stream) override;
    void read_texels(const FragmentSpan& fragments) override;
    void stall() override;
    void run_display_to(Instant time) override { display_.run_to(time); }
    void note_write(std::size_t bank, int y) override { display_.note_write(bank, y); }

    [[nodiscard]] Port::Row row_of(const SpanWrite& span, int stream, int word) const;
    void cycle(const Port::Row& row);
    void read(const Port::Row& row);

    Controller controller_;
    Port port_;
    Display display_;
    Port::Cycle in_flight_{};
};

}  // namespace rasterlab::reference
