// A simulation under the debugger: running, paused, or on its way to the end of a step. It works
// in short slices, so that a caller can stay responsive. Going back is a replay from reset.
#pragma once

#include <set>

#include "debugger/access_log.hpp"
#include "debugger/burst_log.hpp"
#include "debugger/data_watch.hpp"
#include "debugger/frame_costs.hpp"
#include "debugger/history.hpp"
#include "debugger/input_feed.hpp"
#include "debugger/layer_pixels.hpp"
#include "debugger/pixel_log.hpp"
#include "pictures/stereo_pair.hpp"
#include "processor/profile.hpp"

namespace rasterlab {

enum class StepUnit : std::uint8_t { instruction, line, field };

struct Breakpoints {
    std::set<std::pair<std::string, int>> lines;  ///< file and line; a macro's use counts too
    std::optional<Point> beam;                    ///< as `Beam::position_at` counts
    std::optional<Point> pixel;                   ///< a write to it or its cell, in any buffer
    int layer = 0;                                ///< of that pixel
    std::set<WordName> words{};                   ///< after a store to one
};

class Session final : private Observer {
public:
    struct StepCost {
        Duration elapsed{};
        ProcessorCounters processor;
    };

    Session(const MachineConfig& machine, std::shared_ptr<const Program> program,
            InputLog script = {});

    /// From reset. A paused session stays so, before the first instruction. Breakpoints move with
    /// their lines; gives how many lost theirs.
    int restart(const MachineConfig& machine, std::shared_ptr<const Program> program);
    void pause();
    void resume();
    void step(StepUnit unit);
    /// An instruction, with all of a subroutine that it calls or of a macro that it is in.
    void step_over();
    /// Until the current subroutine has returned. False if there is none.
    bool step_out();
    void step_back(StepUnit unit);
    void set_breakpoints(Breakpoints breakpoints);

    /// Gets each line of `print` once, however often it is replayed.
    void set_printer(std::function<void(const std::string&)> printer) {
        printer_ = std::move(printer);
    }
    [[nodiscard]] InputFeed& input() { return input_; }

    /// Whether `run_slice(until)` has anything to do.
    [[nodiscard]] bool is_behind(Instant until) const {
        return goal_ || (!paused_ && machine().now() < until);
    }
    /// Goes on towards the end of the step, or if running towards `until`. Stays within one frame.
    void run_slice(Instant until);

    /// Also during a step.
    [[nodiscard]] bool paused() const { return paused_; }
    [[nodiscard]] bool replaying() const { return goal_ && goal_->replays; }
    /// Changes with each restart or replay, when what was derived from the simulation is stale.
    [[nodiscard]] int generation() const { return generation_; }
    [[nodiscard]] const Simulation& simulation() const { return *simulation_; }
    [[nodiscard]] const Machine& machine() const { return simulation_->machine(); }
    [[nodiscard]] const Program& program() const { return *program_; }
    [[nodiscard]] const AccessLog& log() const { return *log_; }
    [[nodiscard]] const PixelLog& pixels() const { return *pixels_; }
    [[nodiscard]] const BurstLog& bursts() const { return *bursts_; }
    [[nodiscard]] const StereoPair& stereo_pair() const { return stereo_pair_; }
    [[nodiscard]] const History& history() const { return history_; }
    [[nodiscard]] const DataWatch& data() const { return data_; }
    [[nodiscard]] const FrameCosts& frame_costs() const { return *frame_costs_; }
    [[nodiscard]] std::span<const std::int32_t> registers_before_step() const {
        return registers_before_step_;
    }
    /// The innermost first: "in bounce, called at pong.dl:40".
    [[nodiscard]] std::vector<std::string> call_stack(std::size_t most) const;
    [[nodiscard]] const Breakpoints& breakpoints() const { return breakpoints_; }
    /// Which breakpoint was hit; empty otherwise.
    [[nodiscard]] const std::string& stop_reason() const { return stop_reason_; }
    [[nodiscard]] const std::optional<StepCost>& last_step() const { return last_step_; }
    /// Of the instruction that is running or about to; nothing once the program has halted.
    [[nodiscard]] std::optional<Location> current_location() const;
    /// "fill_rect at demo.dl:12".
    [[nodiscard]] std::string describe(int address) const;

    /// Ends the session.
    std::unique_ptr<Simulation> release();

private:
    struct Goal {
        Instant time = never;
        std::int64_t instructions =
            -1;  ///< completed; if not negative, this decides and `time` is a hint
        bool replays = false;
        /// After `instructions` it goes on while calls are deeper than this, or as deep and within
        /// the use of a macro at `macro_call`.
        std::size_t call_depth = max_call_depth;
        Location macro_call{};
    };

    void reset(MachineConfig machine);
    void between_instructions();
    void on_store(int address, std::int32_t value);
    void begin_step(const Goal& goal);
    [[nodiscard]] bool is_at_start_of_line() const;
    [[nodiscard]] bool has_reached(const Goal& goal) const;
    int move_breakpoints(const Sources& before, const Sources& after);
    void end_frame();
    void stop(std::string reason);
    [[nodiscard]] std::string short_reference(Location at) const;
    [[nodiscard]] Instant boundary_after(Instant time, StepUnit unit) const;
    [[nodiscard]] Instant boundary_before(Instant time, StepUnit unit) const;

    [[nodiscard]] bool wants_single_cycles() const override {
        return breakpoints_.pixel.has_value();
    }
    void on_access(const AccessRun& run) override;
    void on_region(Rect region, int engine) override { pixels_->note_region(region, engine); }
    void on_table_write(Instant time) override;
    void on_swap(Instant time) override;
    void on_burst(BusOwner owner, const Access& access, const Service& service) override;
    void on_fetch(std::int64_t frame, const FetchedBurst& burst) override;

    std::shared_ptr<const Program> program_;
    std::unique_ptr<Simulation> simulation_;
    std::optional<AccessLog> log_;
    std::optional<PixelLog> pixels_;
    std::optional<BurstLog> bursts_;
    std::optional<FrameCosts> frame_costs_;
    History history_;
    StereoPair stereo_pair_;
    std::optional<PictureCounter> pictures_;
    DataWatch data_;
    std::int64_t instructions_before_frame_ = 0;
    InputFeed input_;
    std::function<void(const std::string&)> printer_;
    std::int64_t last_printed_ = -1;  ///< the instruction's number
    int generation_ = 0;
    bool clearing_ = false;  ///< the current instruction is `clear` or `clear_depth`

    Breakpoints breakpoints_;
    std::vector<bool> breaks_at_;  ///< by address
    std::set<int> breaking_words_;
    std::string due_break_;  ///< for when the instruction has ended
    bool paused_ = false;
    std::optional<Goal> goal_;
    std::string stop_reason_;
    bool between_instructions_ = false;
    struct LineStart {
        std::int64_t instructions = 0;  ///< that came before
        Instant time;
    };
    std::array<LineStart, 2> line_starts_{};  ///< of the source line before, and of this one

    StepCost step_start_;
    std::array<std::int32_t, register_count> registers_before_step_{};
    std::optional<StepCost> last_step_;
};

}  // namespace rasterlab
