#include "debugger/session.hpp"

#include <fmt/format.h>

#include "assembler/blocks.hpp"
#include "debugger/moved_lines.hpp"

namespace rasterlab {
namespace {

constexpr std::chrono::milliseconds longest_slice{2};

}  // namespace

Session::Session(const MachineConfig& machine, std::shared_ptr<const Program> program,
                 InputLog script)
    : input_(std::move(script)) {
    restart(machine, std::move(program));
}

void Session::reset(MachineConfig machine) {
    simulation_ = std::make_unique<Simulation>(std::move(machine), program_, input_.log());
    simulation_->machine().set_observer(this);
    simulation_->processor().set_instruction_hook([this] { between_instructions(); });
    simulation_->processor().set_store_hook(
        [this](int address, std::int32_t value) { on_store(address, value); });
    simulation_->processor().set_printer([this](const std::string& line) {
        const std::int64_t number = simulation_->processor().instructions_completed();
        if (number <= last_printed_ || !printer_) return;
        last_printed_ = number;
        printer_(line);
    });
    frame_costs_.emplace(*simulation_);
    data_ = {};
    line_starts_ = {};
    instructions_before_frame_ = 0;
    due_break_.clear();
    log_.emplace(simulation_->machine());
    pixels_.emplace(simulation_->machine());
    bursts_.emplace(simulation_->machine());
    history_ = {};
    stereo_pair_ = {};
    pictures_.emplace(*program_);
    ++generation_;
    goal_.reset();
    last_step_.reset();
    stop_reason_.clear();
    between_instructions_ = false;
}

int Session::move_breakpoints(const Sources& before, const Sources& after) {
    const auto text_of = [](const Sources& sources, const std::string& name) -> const std::string* {
        for (int file = 0; file < sources.count(); ++file) {
            if (sources.name(file) == name) return &sources.text(file);
        }
        return nullptr;
    };
    int lost = 0;
    for (const auto& [name, line] : std::exchange(breakpoints_.lines, {})) {
        const std::string* old_text = text_of(before, name);
        const std::string* new_text = text_of(after, name);
        const std::optional<int> moved = old_text != nullptr && new_text != nullptr
                                             ? moved_line(*old_text, *new_text, line)
                                             : line;
        if (moved) breakpoints_.lines.emplace(name, *moved);
        lost += moved ? 0 : 1;
    }
    return lost;
}

int Session::restart(const MachineConfig& machine, std::shared_ptr<const Program> program) {
    const int lost = program_ ? move_breakpoints(*program_->sources, *program->sources) : 0;
    input_.restart();
    last_printed_ = -1;
    program_ = std::move(program);
    reset(machine);
    set_breakpoints(breakpoints_);
    simulation_->machine().start_output(OutputLevel::picture);
    if (paused_) goal_ = Goal{{}, 0, true};
    return lost;
}

std::unique_ptr<Simulation> Session::release() {
    simulation_->machine().set_observer(nullptr);
    simulation_->processor().set_instruction_hook({});
    simulation_->processor().set_store_hook({});
    simulation_->processor().set_printer({});
    return std::move(simulation_);
}

void Session::set_breakpoints(Breakpoints breakpoints) {
    breakpoints_ = std::move(breakpoints);
    const auto marked = [&](Location at) {
        return at.line != 0 &&
               breakpoints_.lines.contains({program_->sources->name(at.file), at.line});
    };
    breaks_at_.assign(program_->code.size() + 1, false);
    for (std::size_t i = 0; i < program_->code.size() && !breakpoints_.lines.empty(); ++i) {
        const Operation& operation = program_->code[i];
        const bool starts_macro =
            i == 0 || program_->code[i - 1].macro_call != operation.macro_call;
        breaks_at_[i] =
            !operation.continues_line &&
            (marked(operation.location) || (starts_macro && marked(operation.macro_call)));
    }
    breaking_words_.clear();
    if (breakpoints_.words.empty()) return;
    for (const DataBlock& block : data_blocks(*program_)) {
        for (const WordName& word : breakpoints_.words) {
            if (word.label == block.label && word.offset < block.words)
                breaking_words_.insert(block.address + word.offset);
        }
    }
}

void Session::pause() {
    paused_ = true;
    if (!replaying()) goal_.reset();
}

void Session::resume() {
    if (replaying()) return;
    paused_ = false;
    goal_.reset();
    last_step_.reset();
    stop_reason_.clear();
}

Instant Session::boundary_after(Instant time, StepUnit unit) const {
    const Beam& beam = machine().beam();
    if (unit == StepUnit::field) return beam.next_blanking(time);
    const Instant start = beam.frame_start(beam.frame_at(time));
    return start + beam.line_start(beam.position_at(time - start).y + 1);
}

Instant Session::boundary_before(Instant time, StepUnit unit) const {
    const Beam& beam = machine().beam();
    time = std::max(time - Duration{1}, Instant{});
    const Instant start = beam.frame_start(beam.frame_at(time));
    const int line = beam.position_at(time - start).y;
    const int second_field = beam.fields().back().blanking_line;
    if (unit == StepUnit::line) return start + beam.line_start(line);
    return start + beam.line_start(line >= second_field ? second_field : 0);
}

void Session::begin_step(const Goal& goal) {
    if (goal_) return;
    resume();
    paused_ = true;
    const Processor& processor = simulation_->processor();
    if (goal.instructions >= 0 && processor.stopped()) return;
    step_start_ = {machine().now().time_since_epoch(), machine().processor_counters()};
    registers_before_step_ = processor.registers();
    data_.set_mark(processor.instructions_completed());
    goal_ = goal;
}

void Session::step(StepUnit unit) {
    begin_step(unit == StepUnit::instruction
                   ? Goal{never, simulation_->processor().instructions_completed() + 1}
                   : Goal{boundary_after(machine().now(), unit)});
}

void Session::step_over() {
    const Processor& processor = simulation_->processor();
    if (processor.stopped() || processor.address() >= int_size(program_->code)) return;
    begin_step({never, processor.instructions_completed() + 1, false, processor.call_depth(),
                program_->code[to_size(processor.address())].macro_call});
}

bool Session::step_out() {
    const Processor& processor = simulation_->processor();
    if (processor.call_depth() == 0) return false;
    begin_step({never, processor.instructions_completed() + 1, false, processor.call_depth() - 1});
    return true;
}

bool Session::is_at_start_of_line() const {
    const Processor& processor = simulation_->processor();
    return processor.stopped() || !program_->code[to_size(processor.address())].continues_line;
}

bool Session::has_reached(const Goal& goal) const {
    const Processor& processor = simulation_->processor();
    if (goal.instructions < 0 || processor.stopped()) return goal.instructions >= 0;
    const bool is_in_macro =
        goal.macro_call.line != 0 && processor.call_depth() == goal.call_depth &&
        program_->code[to_size(processor.address())].macro_call == goal.macro_call;
    return processor.instructions_completed() >= goal.instructions && is_at_start_of_line() &&
           processor.call_depth() <= goal.call_depth && !is_in_macro;
}

void Session::step_back(StepUnit unit) {
    if (replaying()) return;
    input_.close(machine().frame_counters().frames);
    Goal goal{boundary_before(machine().now(), unit), -1, true};
    if (unit == StepUnit::instruction) {
        const bool line_has_begun = !between_instructions_ || !is_at_start_of_line();
        const LineStart& start =
            line_starts_[line_has_begun && !simulation_->processor().stopped() ? 1 : 0];
        goal.instructions = start.instructions;
        goal.time = start.time;
    }
    reset(machine().config());
    paused_ = true;
    goal_ = goal;
}

void Session::stop(std::string reason) {
    if (goal_ && !goal_->replays) last_step_ = StepCost{};
    paused_ = true;
    goal_.reset();
    stop_reason_ = std::move(reason);
}

void Session::between_instructions() {
    const Processor& processor = simulation_->processor();
    log_->note_drawn_buffer(machine().memory().drawn_index());
    pixels_->note_drawn_buffer();
    if (!processor.stopped() && processor.address() < int_size(program_->code)) {
        const std::string_view mnemonic =
            program_->instruction_of(program_->code[to_size(processor.address())]).mnemonic;
        clearing_ = mnemonic == "clear" || mnemonic == "clear_depth";
    }
    if (is_at_start_of_line())
        line_starts_ = {line_starts_[1],
                        {processor.instructions_completed(), machine().processor_time()}};
    frame_costs_->note_instruction();
    if (!due_break_.empty()) {
        stop(std::exchange(due_break_, {}));
    } else if (goal_ && has_reached(*goal_)) {
        stop("");
    } else if (!replaying() && !processor.stopped() && breaks_at_[to_size(processor.address())]) {
        stop("breakpoint");
    }
    if (!paused_ || goal_) return;
    between_instructions_ = true;
    simulation_->machine().pause();
    between_instructions_ = false;
}

void Session::on_store(int address, std::int32_t value) {
    const Processor& processor = simulation_->processor();
    const std::int32_t before = processor.data()[to_size(address)];
    if (value != before)
        data_.note(address, {before, processor.address(), processor.instructions_completed(),
                             machine().frame_counters().frames});
    if (replaying() || !breaking_words_.contains(address)) return;
    data_.set_mark(processor.instructions_completed());
    due_break_ =
        fmt::format("{} went from {} to {} by {}", to_string(name_of_word(*program_, address)),
                    before, value, describe(processor.address()));
}

/// While the program runs, a change is recent from the start of the last frame.
void Session::end_frame() {
    history_.note_frame(machine(), pictures_->count(simulation_->processor()).value_or(0));
    frame_costs_->note_frame();
    if (machine().config().video.stereo && machine().scanout().has_output())
        stereo_pair_.note_frame(machine());
    if (!paused_ || replaying()) data_.set_mark(instructions_before_frame_);
    instructions_before_frame_ = simulation_->processor().instructions_completed();
}

void Session::on_access(const AccessRun& run) {
    const int address = simulation_->processor().address();
    log_->note(run, address);
    pixels_->note(run, clearing_);
    if (!breakpoints_.pixel || replaying() || !reaches_layer(run) ||
        run.layer != breakpoints_.layer)
        return;
    const LayerPixel pixel{run.layer, *breakpoints_.pixel};
    if (!run.writes_pixel(written_place(machine().config(), pixel))) return;
    stop(fmt::format("pixel {} written by {}", pixel_name(pixel), describe(address)));
    simulation_->machine().stop_at(run.end);
}

void Session::on_table_write(Instant time) {
    log_->note({time, simulation_->processor().address(), AccessLog::Event::Kind::table_write});
}

void Session::on_swap(Instant time) {
    log_->note({time, simulation_->processor().address(), AccessLog::Event::Kind::swap});
}

void Session::on_burst(BusOwner owner, const Access& access, const Service& service) {
    bursts_->note(owner, access, service, simulation_->processor().address());
}

void Session::on_fetch(std::int64_t frame, const FetchedBurst& burst) {
    bursts_->note({frame, burst});
}

void Session::run_slice(Instant until) {
    if (!is_behind(until)) return;
    Machine& hardware = simulation_->machine();
    const Beam& beam = hardware.beam();
    const Instant frame_end = hardware.frame_end();
    if (const std::int64_t frame = hardware.frame_counters().frames;
        !replaying() && hardware.now() == beam.frame_start(frame))
        input_.latch(frame);
    // A replay needs pixels only for its last frames.
    if (replaying() && goal_->time < frame_end + 2 * beam.frame_period())
        hardware.start_output(OutputLevel::picture);
    if (goal_) until = goal_->instructions >= 0 ? never : goal_->time;
    Instant beam_due = never;
    if (breakpoints_.beam && !replaying()) {
        const std::int64_t tick =
            std::int64_t{breakpoints_.beam->y} * beam.timing().horizontal.total() +
            breakpoints_.beam->x;
        if (tick < beam.timing().ticks_per_frame())
            beam_due = beam.next_after(hardware.now(), beam.timing().pixel_clock.edge(tick));
    }
    hardware.run_until(
        std::min<Instant>({until, frame_end, beam_due, hardware.now() + longest_slice}));

    if (hardware.now() == frame_end) end_frame();
    if (hardware.now() == beam_due) stop("beam position");
    if (goal_ && hardware.now() == until) stop("");
    if (!last_step_) return;
    last_step_ = {hardware.now().time_since_epoch() - step_start_.elapsed, {}};
    last_step_->processor.add_change(step_start_.processor, hardware.processor_counters());
}

std::optional<Location> Session::current_location() const {
    const Processor& processor = simulation_->processor();
    if ((processor.stopped() && !processor.fault()) ||
        processor.address() >= int_size(program_->code))
        return std::nullopt;
    return program_->code[to_size(processor.address())].location;
}

std::string Session::short_reference(Location at) const {
    const std::string reference = program_->sources->reference(at);
    return reference.substr(reference.rfind('/') + 1);
}

std::vector<std::string> Session::call_stack(std::size_t most) const {
    const auto returns = simulation_->processor().return_addresses();
    std::vector<std::string> calls;
    for (auto next = returns.rbegin(); next != returns.rend() && calls.size() < most; ++next) {
        const Location at = program_->code[to_size(*next - 1)].location;
        const std::string_view line = program_->sources->line(at.file, at.line);
        const auto words = split_words(without_comment(line));
        calls.push_back(fmt::format("in {}, called at {}", words.back(), short_reference(at)));
    }
    return calls;
}

std::string Session::describe(int address) const {
    const Operation& operation = program_->code[to_size(address)];
    return fmt::format(
        "{} at {}{}", program_->instruction_of(operation).mnemonic,
        short_reference(operation.location),
        operation.macro_call.line != 0 ? ", from " + short_reference(operation.macro_call) : "");
}

}  // namespace rasterlab
