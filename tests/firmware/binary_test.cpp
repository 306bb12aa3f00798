#include "program/binary.hpp"

#include <gmock/gmock.h>

#include "program/disassembler.hpp"
#include "program/resource_codec.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

std::string binary_of(std::string_view text) {
    return encode_program(*assemble_text(text, machine_with({}), builtin_instructions()));
}

TEST(Binary, HasTheDocumentedLayout) {
    const Words words{0x424C4489, 1, 0, 1,       5,    0x6E696F70, 't', 0,
                      1,          7, 1, 2 << 12, 0b10, 0xFFFFFFFF, 3};
    std::string expected;
    for (const std::uint32_t word : words) {
        for (unsigned byte = 0; byte < 4; ++byte) expected += static_cast<char>(word >> (8 * byte));
    }
    EXPECT_EQ(binary_of(".word 7\npoint -1, r3"), expected);
}

TEST(Binary, SurvivesDisassembly) {
    std::vector<std::string> programs{
        ".machine \"memory.kind=dram\"\ntext 0, 0, \"a\\\"\\\\\\n\\u00e9\"\n.ramp R, 3, 0, "
        "0xFF\npalette R\npalette gray"};
    for (const Instruction& instruction : builtin_instructions().all()) {
        const bool reads_a_file = instruction.example.find(".png\"") != std::string::npos ||
                                  instruction.example.find(".obj\"") != std::string::npos;
        if (!reads_a_file) programs.push_back(instruction.example);
    }
    Dice dice(1);
    for (int i = 0; i < 30; ++i) programs.push_back(random_program(dice, machine_with({})));
    for (const std::string& program : programs) {
        const std::string binary = binary_of(program);
        EXPECT_EQ(binary_of(disassemble(decode_program(binary, builtin_instructions())).text),
                  binary)
            << program;
    }
}

TEST(Binary, EveryTruncationIsRefused) {
    const std::string binary =
        binary_of(".bitmap B\n#.\n.end\nmask 1, 2, B\nfill_polygon 1, 1, 5, 1, 3, 4");
    for (std::size_t length = 0; length < binary.size(); ++length) {
        EXPECT_THROW(decode_program(binary.substr(0, length), builtin_instructions()), InputError)
            << length;
    }
}

TEST(Binary, ALaterVersionIsNamed) {
    std::string binary = binary_of("halt");
    binary[4] = 9;
    EXPECT_THAT([&] { decode_program(binary, builtin_instructions()); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("has version 9")));
}

TEST(Binary, AnImageIsRunLengthEncodedOnlyWhereThatIsShorter) {
    Image flat{64, 16, std::vector<Pixel>(1024, 200), {}, {}};
    Image noisy = flat;
    for (std::size_t i = 0; i < noisy.pixels.size(); i += 2) noisy.pixels[i] = 1;
    measure_storage(flat);
    measure_storage(noisy);
    EXPECT_EQ(flat.stored_words,
              3 + 1 + 1);  // four runs of 256: a word of values, a word of lengths
    EXPECT_EQ(noisy.stored_words, 3 + 256);
    for (const Resource& image : {Resource(flat), Resource(noisy)}) {
        const Words words = encode_resource(image);
        EXPECT_TRUE(decode_resource(image.index(), WordReader(words)) == image);
    }
}

}  // namespace
}  // namespace rasterlab
