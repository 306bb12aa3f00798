#include "program/binary.hpp"

#include "program/resource_codec.hpp"

namespace rasterlab {
namespace {

constexpr unsigned opcode_bits = 12;

/// The first version that has resources of this kind.
std::uint32_t version_with(std::size_t kind) {
    if (resource_kind_names[kind] == "frames") return 3;
    return resource_kind_names[kind] == "mesh" ? 2 : 1;
}

void put_count(Words& words, std::size_t count) {
    words.push_back(static_cast<std::uint32_t>(count));
}

/// The resources that are used, numbered by their first use. Frames come after their pictures.
class UsedResources {
public:
    explicit UsedResources(const Program& program)
        : all_(program.resources), numbers_(all_.size(), -1) {}

    int number_of(int index) {
        int& number = numbers_[to_size(index)];
        if (number >= 0) return number;
        const Resource* resource = &all_[to_size(index)];
        if (const auto* frames = std::get_if<Frames>(resource)) {
            Frames renumbered;
            for (const int picture : frames->pictures)
                renumbered.pictures.push_back(number_of(picture));
            resource = &renumbered_.emplace_back(std::move(renumbered));
        }
        number = int_size(used_);
        used_.push_back(resource);
        return number;
    }
    [[nodiscard]] const std::vector<const Resource*>& in_order() const { return used_; }

private:
    const std::vector<Resource>& all_;
    std::vector<int> numbers_;
    std::vector<const Resource*> used_;
    std::deque<Resource> renumbered_;
};

Argument with_new_number(Argument resource, UsedResources& used) {
    if (!resource.is_register)
        return {resource.value < 0 ? resource.value : used.number_of(resource.value)};
    const FrameChoice choice = FrameChoice::of(resource);
    return FrameChoice{used.number_of(choice.frames), choice.register_number}.argument();
}

void put_code(Words& words, const Program& program, UsedResources& used) {
    put_count(words, program.code.size());
    for (const Operation& operation : program.code) {
        words.push_back(static_cast<std::uint32_t>(operation.instruction) |
                        static_cast<std::uint32_t>(operation.arguments) << opcode_bits);
        const auto arguments = program.arguments_of(operation);
        BitWriter flags(words);
        for (const Argument& argument : arguments) flags.put(argument.is_register ? 1 : 0, 1);
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            const bool is_resource =
                OperandSpec::at(program.instruction_of(operation), i).is_resource();
            words.push_back(static_cast<std::uint32_t>(
                (is_resource ? with_new_number(arguments[i], used) : arguments[i]).value));
        }
    }
}

bool contours_are_whole(std::span<const Argument> arguments, int least_points) {
    while (!arguments.empty()) {
        const Argument count = arguments.front();
        if (count.is_register || count.value < least_points ||
            2 * to_size(count.value) >= arguments.size())
            return false;
        arguments = arguments.subspan(1 + 2 * to_size(count.value));
    }
    return true;
}

bool argument_fits(const Program& program, const OperandSpec& spec, Argument argument) {
    if (argument.is_register && spec.is_resource()) {
        const int frames = FrameChoice::of(argument).frames;
        return argument.value >= 0 && frames < int_size(program.resources) &&
               frames_fit(spec, program.resources[to_size(frames)], program.resources);
    }
    if (argument.is_register) return argument.value >= 0 && argument.value < register_count;
    if (spec.kind == OperandSpec::Kind::target) return false;
    if (!spec.is_resource()) return true;
    if (argument.value < 0) return spec.word_for(argument.value) != nullptr;
    return to_size(argument.value) < program.resources.size() &&
           fits(spec, program.resources[to_size(argument.value)]);
}

void read_operation(WordReader& reader, Program& program) {
    const std::uint32_t header = reader.word();
    const Operation operation{static_cast<int>(header & low_bits(opcode_bits)),
                              int_size(program.arguments), static_cast<int>(header >> opcode_bits)};
    if (operation.instruction >= int_size(program.instructions))
        reader.fail("an opcode is not in the table of mnemonics");
    const Instruction& instruction = program.instruction_of(operation);
    if (to_size(operation.arguments) > max_operands ||
        !accepts_count(instruction, to_size(operation.arguments))) {
        reader.fail(
            fmt::format("'{}' cannot have {} operands", instruction.mnemonic, operation.arguments));
    }
    reader.unpack(operation.arguments, 1,
                  [&](std::uint32_t flag) { program.arguments.push_back({0, flag != 0}); });
    for (std::size_t i = 0; i < to_size(operation.arguments); ++i) {
        Argument& argument = program.arguments[to_size(operation.first_argument) + i];
        argument.value = static_cast<std::int32_t>(reader.word());
        if (!argument_fits(program, OperandSpec::at(instruction, i), argument)) {
            reader.fail(fmt::format("operand {} of '{}' is of the wrong kind", i + 1,
                                    instruction.mnemonic));
        }
    }
    if (operation.arguments > 0) {
        const OperandSpec& last = OperandSpec::of(instruction.operands.back());
        if (last.kind == OperandSpec::Kind::contours &&
            !contours_are_whole(program.arguments_of(operation), last.least_points)) {
            reader.fail("a polygon's contours do not add up");
        }
    }
    program.code.push_back(operation);
}

void read_resources(WordReader& reader, std::uint32_t version, Program& program) {
    std::int64_t bytes = 0;
    for (std::size_t left = reader.count("the number of resources"); left > 0; --left) {
        const int kind = reader.number("a resource's kind", 0, int_size(resource_kind_names) - 1);
        if (version_with(to_size(kind)) > version)
            reader.fail(fmt::format("version {} cannot hold a {}", version,
                                    resource_kind_names[to_size(kind)]));
        program.resources.push_back(
            decode_resource(to_size(kind), reader.part(reader.count("a resource's length"))));
        const auto is_earlier_picture = [&](int index) {
            return index < int_size(program.resources) &&
                   is_picture(program.resources[to_size(index)]);
        };
        if (const auto* frames = std::get_if<Frames>(&program.resources.back());
            frames != nullptr && !std::ranges::all_of(frames->pictures, is_earlier_picture))
            reader.fail("a frame is not an earlier bitmap or image");
        bytes += resource_bytes(program.resources.back());
        if (bytes > max_resource_bytes)
            reader.fail(fmt::format("its resources are past the limit of {} MiB",
                                    max_resource_bytes >> 20));
    }
}

}  // namespace

std::string encode_program(const Program& program) {
    Words code;
    UsedResources used(program);
    put_code(code, program, used);

    std::uint32_t version = 1;
    for (const Resource* resource : used.in_order())
        version = std::max(version, version_with(resource->index()));

    Words words{version};
    put_count(words, program.settings.size());
    for (const Setting& setting : program.settings) put_string(words, setting.assignment);
    put_count(words, program.instructions.size());
    for (const Instruction& instruction : program.instructions)
        put_string(words, instruction.mnemonic);
    put_count(words, used.in_order().size());
    for (const Resource* resource : used.in_order()) {
        const Words body = encode_resource(*resource);
        put_count(words, resource->index());
        put_count(words, body.size());
        words.insert(words.end(), body.begin(), body.end());
    }
    put_count(words, program.data.size());
    words.insert(words.end(), program.data.begin(), program.data.end());
    words.insert(words.end(), code.begin(), code.end());

    std::string bytes(binary_magic);
    for (const std::uint32_t word : words) {
        for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
    }
    return bytes;
}

Program decode_program(std::string_view bytes, const InstructionSet& instructions) {
    if (!bytes.starts_with(binary_magic))
        throw InputError("not a binary display list: the magic number is missing");
    Words words(bytes.size() / 4);
    for (std::size_t i = 0; i < words.size() * 4; ++i)
        words[i / 4] |= std::uint32_t{static_cast<unsigned char>(bytes[i])} << (i % 4 * 8);
    WordReader reader(words);
    reader.word();
    const std::uint32_t version = reader.word();
    if (version < 1 || version > binary_version) {
        throw InputError(
            fmt::format("this binary display list has version {}, and this rasterlab reads 1 to {}",
                        version, binary_version));
    }

    Program program;
    program.own_steps.assign(instructions.own_steps().begin(), instructions.own_steps().end());
    for (std::size_t left = reader.count("the number of settings"); left > 0; --left)
        program.settings.push_back({read_string(reader), {}});
    for (int left = reader.number("the number of mnemonics", 0, max_distinct_instructions);
         left > 0; --left) {
        const std::string mnemonic = read_string(reader);
        const Instruction* instruction = instructions.find(mnemonic);
        if (instruction == nullptr)
            throw InputError(
                fmt::format("it uses the instruction '{}', which this rasterlab lacks", mnemonic));
        program.instructions.push_back(*instruction);
    }
    read_resources(reader, version, program);
    const auto data =
        reader.take(to_size(reader.number("the number of data words", 0, max_data_words)));
    program.data.assign(data.begin(), data.end());
    for (std::size_t left = reader.count("the number of instructions"); left > 0; --left)
        read_operation(reader, program);
    if (reader.left() != 0 || bytes.size() % 4 != 0)
        reader.fail("there are bytes after the last instruction");
    return program;
}

}  // namespace rasterlab
