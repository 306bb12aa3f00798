// The display processor: sixteen registers, a call stack, and program and data memories of its
// own. It decodes the list and hands each instruction to its firmware function.
#pragma once

#include <optional>

#include "datapath/full_datapath.hpp"
#include "program/program.hpp"

namespace rasterlab {

inline constexpr std::size_t max_call_depth = 4096;

/// The family whose instructions take no time, so that they do not disturb what they check.
inline constexpr std::string_view check_family = "checks";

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
    Processor(std::shared_ptr<const Program> program, FullDatapath& datapath);

    /// Runs until the program halts or faults.
    void run();
    /// Called between instructions: before each, and when the program has stopped.
    void set_instruction_hook(std::function<void()> hook) { hook_ = std::move(hook); }

    [[nodiscard]] const Program& program() const { return *program_; }
    [[nodiscard]] bool stopped() const { return stopped_; }
    [[nodiscard]] const std::optional<Diagnostic>& fault() const { return fault_; }
    /// Of the instruction that is running or about to; the code's length once it has run off.
    [[nodiscard]] int address() const { return address_; }
    [[nodiscard]] std::int64_t instructions_completed() const { return completed_; }
    [[nodiscard]] const std::array<std::int32_t, register_count>& registers() const {
        return registers_;
    }
    [[nodiscard]] std::size_t call_depth() const { return return_addresses_.size(); }
    /// For each address. `totals` are the machine's, which settle the instruction in progress.
    [[nodiscard]] std::vector<OperationCost> costs(const ProcessorCounters& totals) const;

    // For built-in instructions. Those that can fail throw Fault.

    static Processor& of(const Operands& operands) { return *operands.processor_; }
    [[nodiscard]] FullDatapath& datapath() { return datapath_; }
    [[nodiscard]] std::int32_t& target(std::int32_t number) { return registers_[to_size(number)]; }
    std::int32_t& data(std::int64_t address);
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
    void execute(const Operation& operation);
    void read_operands(const Operation& operation, const Instruction& instruction);

    std::shared_ptr<const Program> program_;
    FullDatapath& datapath_;
    std::function<void()> hook_;
    std::vector<std::uint8_t> is_free_;  ///< for each instruction of the program

    std::array<std::int32_t, register_count> registers_{};
    std::vector<std::int32_t> data_;
    std::vector<int> return_addresses_;
    std::vector<std::int32_t> values_;
    int address_;
    int next_address_ = 0;
    bool halting_ = false;
    bool stopped_ = false;
    std::optional<Diagnostic> fault_;

    std::vector<OperationCost> costs_;
    ProcessorCounters totals_before_;
    bool executing_ = false;
    std::int64_t completed_ = 0;
};

}  // namespace rasterlab
