#include "program/disassembler.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "program/resource_codec.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t words_per_listing_line = 8;

std::string string_literal(std::string_view text) {
    std::string literal = "\"";
    for (const char32_t c : decode_utf8(text)) {
        if (c == U'"' || c == U'\\') literal += '\\';
        if (c < U' ' || (c >= 0x7F && c <= 0xA0)) {
            literal += fmt::format("\\x{:02x}", static_cast<unsigned>(c));
        } else {
            append_utf8(literal, c);
        }
    }
    return literal + '"';
}

class Disassembler {
public:
    explicit Disassembler(const Program& program) : program_(program) {}

    Listing run() {
        for (const Setting& setting : program_.settings)
            add_line(".machine " + string_literal(setting.assignment));
        for (std::size_t i = 0; i < program_.resources.size(); ++i) add_resource(i);
        add_rows(std::span(program_.data), "        .word ", "{}");
        std::vector<std::string> statements;
        statements.reserve(program_.code.size());
        for (const Operation& operation : program_.code) statements.push_back(statement(operation));
        for (int address = 0; address <= int_size(statements); ++address) {
            if (targets_.contains(address)) add_line(fmt::format("L{}:", address));
            if (address == int_size(statements)) break;
            add_line("        " + statements[to_size(address)]);
            listing_.lines.push_back(lines_);
        }
        return std::move(listing_);
    }

private:
    void add_line(const std::string& line) {
        listing_.text += line + '\n';
        ++lines_;
    }

    template <typename Word>
    void add_rows(std::span<const Word> words, const std::string& prefix, const char* format) {
        while (!words.empty()) {
            const auto row = words.first(std::min(words.size(), words_per_listing_line));
            add_line(prefix + fmt::format(fmt::runtime(format), fmt::join(row, ", ")));
            words = words.subspan(row.size());
        }
    }

    [[nodiscard]] std::string resource_name(std::size_t index) const {
        const Resource& resource = program_.resources[index];
        if (const auto* text = std::get_if<std::string>(&resource)) return string_literal(*text);
        return fmt::format("{}{}", resource_kind_names[resource.index()], index);
    }

    void add_resource(std::size_t index) {
        const Resource& resource = program_.resources[index];
        if (std::holds_alternative<std::string>(resource)) return;
        if (const auto* frames = std::get_if<Frames>(&resource)) {
            std::string line = ".frames " + resource_name(index);
            for (const int picture : frames->pictures)
                line += ", " + resource_name(to_size(picture));
            add_line(line);
            return;
        }
        if (const auto* bitmap = std::get_if<Bitmap>(&resource)) {
            add_line(".bitmap " + resource_name(index));
            for (int y = 0; y < bitmap->height; ++y) {
                std::string row = "        ";
                for (const std::uint8_t bit : bitmap->row(y)) row += bit != 0 ? '#' : '.';
                add_line(row);
            }
        } else {
            add_line(fmt::format(".packed {}, {}", resource_name(index),
                                 resource_kind_names[resource.index()]));
            const Words words = encode_resource(resource);
            add_rows(std::span(words), "        ", "{:#010x}");
        }
        add_line(".end");
    }

    std::string argument_text(const OperandSpec& spec, Argument argument) {
        if (const FrameChoice choice = FrameChoice::of(argument);
            argument.is_register && spec.is_resource())
            return fmt::format("{}[r{}]", resource_name(to_size(choice.frames)),
                               choice.register_number);
        if (argument.is_register) return fmt::format("r{}", argument.value);
        if (const auto* word = spec.word_for(argument.value)) return word->name;
        if (spec.is_resource()) return resource_name(to_size(argument.value));
        if (spec.kind == OperandSpec::Kind::label && argument.value >= 0 &&
            argument.value <= int_size(program_.code)) {
            targets_.insert(argument.value);
            return fmt::format("L{}", argument.value);
        }
        return fmt::format(
            fmt::runtime(spec.name == "rgb" && argument.value > 0 ? "{:#08x}" : "{}"),
            argument.value);
    }

    std::string statement(const Operation& operation) {
        const Instruction& instruction = program_.instruction_of(operation);
        const auto arguments = program_.arguments_of(operation);
        std::vector<std::string> operands;
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            const OperandSpec& spec = OperandSpec::at(instruction, i);
            if (spec.kind != OperandSpec::Kind::contours) {
                operands.push_back(argument_text(spec, arguments[i]));
                continue;
            }
            std::vector<std::string> coordinates;
            for (int left = 2 * arguments[i].value; left > 0; --left)
                coordinates.push_back(argument_text(spec, arguments[++i]));
            operands.push_back(fmt::format("[{}]", fmt::join(coordinates, ", ")));
        }
        return fmt::format("{}{}{}", instruction.mnemonic, operands.empty() ? "" : " ",
                           fmt::join(operands, ", "));
    }

    const Program& program_;
    Listing listing_;
    int lines_ = 0;
    std::set<int> targets_;
};

}  // namespace

Listing disassemble(const Program& program) {
    return Disassembler(program).run();
}

void attach_listing(Program& program, const std::string& file_name) {
    Listing listing = disassemble(program);
    const auto sources = std::make_shared<Sources>();
    const int file = sources->add(file_name, std::move(listing.text));
    constexpr int mnemonic_column = 9;
    for (std::size_t i = 0; i < program.code.size(); ++i)
        program.code[i].location = {file, listing.lines[i], mnemonic_column};
    for (std::size_t i = 0; i < program.settings.size(); ++i) {
        program.settings[i].place = sources->place({file, static_cast<int>(i) + 1, 1});
    }
    program.sources = sources;
}

}  // namespace rasterlab
