#include "processor/processor.hpp"

#include <fmt/format.h>

#include <utility>

#include "program/layer_values.hpp"
#include "support/split_mix.hpp"

namespace rasterlab {

Processor::Processor(std::shared_ptr<const Program> program, FullDatapath& datapath,
                     Peripherals* peripherals)
    : program_(std::move(program)),
      datapath_(datapath),
      peripherals_(peripherals),
      data_(program_->data),
      address_(program_->entry),
      costs_(program_->code.size()) {
    for (const Instruction& instruction : program_->instructions)
        is_free_.push_back(
            instruction.family == check_family || instruction.family == print_family ? 1 : 0);
    datapath_.price(program_->own_steps);
}

void Processor::run() {
    const bool has_engines = datapath_.config().rasterizer.has_engines();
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
        if (has_engines) recent_.note(address_, totals_before_, datapath_.totals());
        cost.deepest_stack = std::max(cost.deepest_stack, datapath_.deepest_stack());
        datapath_.forget_stack_depth();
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
    datapath_.begin_instruction(operation.words() * datapath_.time_for(Step::decode));
    try {
        read_operands(operation, instruction);
        instruction.run(datapath_,
                        Operands(*this, std::span(values_).first(to_size(operation.arguments))));
        datapath_.complete();
        if (const auto mixed = datapath_.take_mixed_values())
            check_mixing(operation, mixed->first, mixed->second);
    } catch (const std::exception& error) {
        const Sources& sources = *program_->sources;
        fault_ = {sources.place(operation.location),
                  error.what() + sources.call_note(operation.macro_call)};
        halting_ = true;
    }
}

/// An index between two others shows a colour between theirs only where the table is a ramp.
void Processor::check_mixing(const Operation& operation, Pixel low, Pixel high) {
    const DrawnLayer& layer = datapath_.drawn_layer();
    if (has_warned_of_mixing_ || !printer_ || peripherals_ == nullptr ||
        layer.number == window_layer || datapath_.config().color.lut != LutKind::indexed ||
        peripherals_->is_ramp(layer.number, datapath_.state.window.value_or(0), low, high))
        return;
    has_warned_of_mixing_ = true;
    printer_(to_string(Diagnostic{program_->sources->place(operation.location),
                                  fmt::format("this mixes the pixel values {} and {}, but the "
                                              "lookup table is no ramp between them, so "
                                              "its edges get other colours; load 'palette grey' or "
                                              "a .ramp, or use a full-colour machine",
                                              low, high),
                                  true}));
}

void Processor::read_operands(const Operation& operation, const Instruction& instruction) {
    const auto arguments = program_->arguments_of(operation);
    if (values_.size() < arguments.size()) values_.resize(arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const OperandSpec& spec = OperandSpec::at(instruction, i);
        if (arguments[i].is_register && spec.is_resource()) [[unlikely]] {
            values_[i] = chosen_frame(FrameChoice::of(arguments[i]), instruction);
            continue;
        }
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

int Processor::chosen_frame(FrameChoice choice, const Instruction& instruction) const {
    const auto& pictures = std::get<Frames>(program_->resources[to_size(choice.frames)]).pictures;
    const std::int32_t frame = registers_[to_size(choice.register_number)];
    if (frame < 0 || frame >= int_size(pictures))
        throw Fault(fmt::format("{}: r{} is {}, but the frames are 0 to {}", instruction.mnemonic,
                                choice.register_number, frame, pictures.size() - 1));
    return pictures[to_size(frame)];
}

OperationCost Processor::cost_at(int address, const ProcessorCounters& totals) const {
    OperationCost cost = costs_[to_size(address)];
    if (executing_ && address == address_) {
        cost.counters.add_change(totals_before_, totals);
        cost.deepest_stack = std::max(cost.deepest_stack, datapath_.deepest_stack());
    }
    return cost;
}

std::vector<OperationCost> Processor::costs(const ProcessorCounters& totals,
                                            const ProcessorCounters& finished) const {
    std::vector<OperationCost> result = costs_;
    if (executing_) result[to_size(address_)] = cost_at(address_, totals);
    if (totals == finished) return result;
    RecentDrawing recent = recent_;
    if (executing_) recent.note(address_, totals_before_, totals);
    recent.take_back(totals, finished, [&](int address) -> ProcessorCounters& {
        return result[to_size(address)].counters;
    });
    return result;
}

std::size_t Processor::checked(std::int64_t address) const {
    if (address < 0 || address >= std::ssize(data_)) {
        throw Fault(
            fmt::format("address {} is outside the {} words of data that .word and .space declare",
                        address, data_.size()));
    }
    return to_size(address);
}

void Processor::store(std::int64_t address, std::int32_t value) {
    const std::size_t index = checked(address);
    if (store_hook_) store_hook_(static_cast<int>(index), value);
    data_[index] = value;
}

void Processor::push(std::int32_t value) {
    if (pushed_.size() == max_pushed_values)
        throw Fault(fmt::format("push: the stack is full, with {} values", max_pushed_values));
    pushed_.push_back(value);
}

std::int32_t Processor::pop() {
    if (pushed_.empty()) throw Fault("pop: the stack is empty");
    const std::int32_t value = pushed_.back();
    pushed_.pop_back();
    return value;
}

std::int32_t Processor::random_below(std::int32_t limit) {
    return static_cast<std::int32_t>(split_mix(randoms_drawn_++) %
                                     static_cast<std::uint64_t>(limit));
}

void Processor::print(std::string_view text) const {
    if (printer_)
        printer_(fmt::format(
            "{}: {}", program_->sources->reference(program_->code[to_size(address_)].location),
            text));
}

std::span<const Pixel> Processor::values_of(const Image& image) {
    const int layer = datapath_.drawn_layer().number;
    if (layer == 0 && datapath_.planes() == datapath_.config().table_planes()) return image.pixels;
    std::vector<Pixel>& values = images_on_layers_[{&image, layer}];
    if (values.empty())
        values = values_for_layer(
            program_->instruction_of(program_->code[to_size(address_)]).mnemonic.c_str(),
            datapath_.config(), layer, image.pixels);
    return values;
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
