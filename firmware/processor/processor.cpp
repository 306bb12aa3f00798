#include "processor/processor.hpp"

#include <fmt/format.h>

#include <utility>

namespace rasterlab {

const Bitmap& Operands::bitmap(std::size_t index) const {
    return std::get<Bitmap>(processor_->program().resources.at(to_size(values_[index])));
}

std::string_view Operands::text(std::size_t index) const {
    return std::get<std::string>(processor_->program().resources.at(to_size(values_[index])));
}

Processor::Processor(std::shared_ptr<const Program> program, FullDatapath& datapath)
    : program_(std::move(program)),
      datapath_(datapath),
      data_(program_->data),
      address_(program_->entry),
      costs_(program_->code.size()) {
    for (const Instruction& instruction : program_->instructions)
        is_free_.push_back(instruction.family == check_family ? 1 : 0);
}

void Processor::run() {
    while (!halting_ && address_ < int_size(program_->code)) {
        if (hook_) hook_();
        OperationCost& cost = costs_[to_size(address_)];
        ++cost.count;
        totals_before_ = datapath_.totals();
        executing_ = true;
        execute(program_->code[to_size(address_)]);
        datapath_.end_instruction();
        if (halting_ || next_address_ >= int_size(program_->code)) datapath_.end_program();
        executing_ = false;
        cost.counters.add_change(totals_before_, datapath_.totals());
        cost.deepest_stack =
            std::max(cost.deepest_stack, std::exchange(datapath_.deepest_stack, 0));
        ++completed_;
        if (!halting_) address_ = next_address_;
    }
    stopped_ = true;
    if (hook_) hook_();
}

void Processor::execute(const Operation& operation) {
    const Instruction& instruction = program_->instruction_of(operation);
    next_address_ = address_ + 1;
    if (is_free_[to_size(operation.instruction)] == 0)
        datapath_.spend(Step::decode, operation.words());
    try {
        read_operands(operation, instruction);
        instruction.run(datapath_,
                        Operands(*this, std::span(values_).first(to_size(operation.arguments))));
        datapath_.complete(operation.words() * datapath_.time_for(Step::decode));
    } catch (const std::exception& error) {
        const Sources& sources = *program_->sources;
        fault_ = {sources.place(operation.location),
                  error.what() + sources.call_note(operation.macro_call)};
        halting_ = true;
    }
}

void Processor::read_operands(const Operation& operation, const Instruction& instruction) {
    const auto arguments = program_->arguments_of(operation);
    if (values_.size() < arguments.size()) values_.resize(arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const OperandSpec& spec = OperandSpec::at(instruction, i);
        const bool is_read = arguments[i].is_register && spec.kind != OperandSpec::Kind::target;
        const std::int32_t value = values_[i] =
            is_read ? registers_[to_size(arguments[i].value)] : arguments[i].value;
        if (value < spec.low || value > spec.high) {
            throw Fault(fmt::format("{}: {} is {}, outside {} to {}", instruction.mnemonic,
                                    spec.is_list() ? "a coordinate" : spec.name, value, spec.low,
                                    spec.high));
        }
    }
}

std::vector<OperationCost> Processor::costs(const ProcessorCounters& totals) const {
    std::vector<OperationCost> result = costs_;
    if (executing_) {
        OperationCost& cost = result[to_size(address_)];
        cost.counters.add_change(totals_before_, totals);
        cost.deepest_stack = std::max(cost.deepest_stack, datapath_.deepest_stack);
    }
    return result;
}

std::int32_t& Processor::data(std::int64_t address) {
    if (address < 0 || address >= std::ssize(data_)) {
        throw Fault(
            fmt::format("address {} is outside the {} words of data that .word and .space declare",
                        address, data_.size()));
    }
    return data_[to_size(address)];
}

void Processor::jump(std::int32_t address) {
    if (address < 0 || address > int_size(program_->code)) {
        throw Fault(fmt::format("address {} is outside the program's {} instructions", address,
                                program_->code.size()));
    }
    next_address_ = address;
}

void Processor::call(std::int32_t address) {
    if (return_addresses_.size() == max_call_depth)
        throw Fault(fmt::format("calls are nested deeper than the limit of {}", max_call_depth));
    return_addresses_.push_back(next_address_);
    jump(address);
}

void Processor::return_from_call() {
    if (return_addresses_.empty()) throw Fault("ret without a call");
    next_address_ = return_addresses_.back();
    return_addresses_.pop_back();
}

}  // namespace rasterlab
