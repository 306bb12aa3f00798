// The display processor: sixteen registers, stacks for calls and for values, and program and data
// memories of its own. It decodes the list and hands each instruction to its firmware function.
#pragma once

#include <optional>

#include "datapath/full_datapath.hpp"
#include "processor/peripherals.hpp"
#include "processor/recent_drawing.hpp"
#include "program/program.hpp"

namespace rasterlab {

inline constexpr std::size_t max_call_depth = 4096;
inline constexpr std::size_t max_pushed_values = 4096;

/// Its instructions take no time, so that they do not disturb what they check. Nor does `print`.
inline constexpr std::string_view check_family = "checks";
inline constexpr std::string_view print_family = "debugging";
inline constexpr std::string_view input_family = "input";

inline bool reads_input(const Program& program) {
    return std::ranges::count(program.instructions, input_family, &Instruction::family) > 0;
}

struct OperationCost {
    std::int64_t count = 0;
    ProcessorCounters counters;
    std::int64_t deepest_stack = 0;

    void add(const OperationCost& other) {
        count += other.count;
        counters.add_change({}, other.counters);
        deepest_stack = std::max(deepest_stack, other.deepest_stack);
    }
};

class Processor {
public:
    Processor(std::shared_ptr<const Program> program, FullDatapath& datapath,
              Peripherals* peripherals = nullptr);

    /// Runs until the program halts or faults.
    void run();
    /// Called between instructions: before each, and when the program has stopped.
    void set_instruction_hook(std::function<void()> hook) { hook_ = std::move(hook); }
    /// Called with the address of a data word, and the value that it is about to get.
    void set_store_hook(std::function<void(int, std::int32_t)> hook) {
        store_hook_ = std::move(hook);
    }
    /// Gets each line of `print`, and warnings.
    void set_printer(std::function<void(const std::string&)> printer) {
        printer_ = std::move(printer);
    }

    /// For a bench, whose lookup table is seldom looked at.
    void leave_out_warnings() { has_warned_of_mixing_ = true; }

    [[nodiscard]] const Program& program() const { return *program_; }
    [[nodiscard]] bool stopped() const { return stopped_; }
    [[nodiscard]] const std::optional<Diagnostic>& fault() const { return fault_; }
    /// Of the instruction that is running or about to; the code's length once it has run off.
    [[nodiscard]] int address() const { return address_; }
    [[nodiscard]] std::int64_t instructions_completed() const { return completed_; }
    [[nodiscard]] const std::array<std::int32_t, register_count>& registers() const {
        return registers_;
    }
    [[nodiscard]] std::int64_t times_run(int address) const {
        return costs_[to_size(address)].count;
    }
    [[nodiscard]] std::size_t call_depth() const { return return_addresses_.size(); }
    [[nodiscard]] std::span<const int> return_addresses() const { return return_addresses_; }
    [[nodiscard]] std::span<const std::int32_t> pushed_values() const { return pushed_; }
    [[nodiscard]] std::span<const std::int32_t> data() const { return data_; }
    /// `totals` are the machine's, which settle the instruction in progress.
    [[nodiscard]] OperationCost cost_at(int address, const ProcessorCounters& totals) const;
    /// The cost at each address, less what engines have not `finished` of the machine's `totals`.
    [[nodiscard]] std::vector<OperationCost> costs(const ProcessorCounters& totals,
                                                   const ProcessorCounters& finished) const;

    // For built-in instructions. Those that can fail throw Fault.

    static Processor& of(const Operands& operands) { return *operands.processor_; }
    [[nodiscard]] FullDatapath& datapath() { return datapath_; }
    [[nodiscard]] std::int32_t& target(std::int32_t number) { return registers_[to_size(number)]; }
    [[nodiscard]] Peripherals* peripherals() { return peripherals_; }
    [[nodiscard]] std::int32_t load(std::int64_t address) const { return data_[checked(address)]; }
    void store(std::int64_t address, std::int32_t value);
    void push(std::int32_t value);
    std::int32_t pop();
    /// From 0 up to `limit`, which is positive.
    std::int32_t random_below(std::int32_t limit);
    void print(std::string_view text) const;
    /// Its values on the layer being drawn, until the instruction ends.
    std::span<const Pixel> values_of(const Image& image);
    void jump(std::int32_t address);
    void call(std::int32_t address);
    void return_from_call();
    void halt() { halting_ = true; }
    /// Keeps the program alive, so that drawing state can outlast it.
    template <typename T>
    [[nodiscard]] std::shared_ptr<const T> share_resource(std::int32_t index) const {
        return {program_, &std::get<T>(program_->resources[to_size(index)])};
    }

private:
    [[nodiscard]] std::size_t checked(std::int64_t address) const;
    void execute(const Operation& operation);
    [[nodiscard]] int chosen_frame(FrameChoice choice, const Instruction& instruction) const;
    void check_mixing(const Operation& operation, Pixel low, Pixel high);
    void read_operands(const Operation& operation, const Instruction& instruction);

    std::shared_ptr<const Program> program_;
    FullDatapath& datapath_;
    Peripherals* peripherals_;
    std::function<void()> hook_;
    std::function<void(int, std::int32_t)> store_hook_;
    std::function<void(const std::string&)> printer_;
    std::vector<std::uint8_t> is_free_;  ///< for each instruction of the program

    std::array<std::int32_t, register_count> registers_{};
    std::vector<std::int32_t> data_;
    std::vector<int> return_addresses_;
    std::vector<std::int32_t> pushed_;
    std::uint64_t randoms_drawn_ = 0;
    std::vector<std::int32_t> values_;
    std::map<std::pair<const Image*, int>, std::vector<Pixel>> images_on_layers_;
    int address_;
    int next_address_ = 0;
    bool halting_ = false;
    bool stopped_ = false;
    std::optional<Diagnostic> fault_;

    std::vector<OperationCost> costs_;
    RecentDrawing recent_;
    ProcessorCounters totals_before_;
    bool executing_ = false;
    bool has_warned_of_mixing_ = false;
    std::int64_t completed_ = 0;
};

}  // namespace rasterlab
