#include "processor/processor.hpp"

namespace rasterlab {
namespace {

template <typename Wanted>
const Wanted& resource_at(const Processor& processor, std::int32_t index) {
    return std::get<Wanted>(processor.program().resources.at(to_size(index)));
}

}  // namespace

const Bitmap& Operands::bitmap(std::size_t index) const {
    return resource_at<Bitmap>(*processor_, values_[index]);
}

ImageView Operands::image(std::size_t index) const {
    const auto& image = resource_at<Image>(*processor_, values_[index]);
    return {image.width, image.height, processor_->values_of(image), image.opaque,
            image.stored_words};
}

std::string_view Operands::text(std::size_t index) const {
    return resource_at<std::string>(*processor_, values_[index]);
}

std::u32string Operands::characters(std::size_t index) const {
    return decode_utf8(text(index));
}

void Operands::set_result(std::size_t index, std::int32_t value) const {
    const Program& program = processor_->program();
    const Instruction& instruction =
        program.instruction_of(program.code[to_size(processor_->address())]);
    if (index >= size() || OperandSpec::at(instruction, index).kind != OperandSpec::Kind::target)
        throw Fault(instruction.mnemonic + ": set_result needs an Operand::result at that index");
    processor_->target(values_[index]) = value;
}

std::int32_t Operands::load(std::int64_t address) const {
    return processor_->load(address);
}

void Operands::store(std::int64_t address, std::int32_t value) const {
    processor_->store(address, value);
}

}  // namespace rasterlab
