#include "primitives/rows.hpp"

#include <fmt/format.h>

namespace rasterlab {

std::vector<Operand> coordinates(std::initializer_list<const char*> names,
                                 const std::vector<Operand>& more) {
    std::vector<Operand> operands;
    for (const char* name : names) operands.push_back(Operand::coordinate(name));
    operands.insert(operands.end(), more.begin(), more.end());
    return operands;
}

Operand size_operand(std::string name) {
    constexpr int widest = max_coordinate - min_coordinate + 1;
    return Operand::value(std::move(name), -widest, widest);
}

Operand radius_operand(std::string name) {
    return Operand::value(std::move(name), 0, max_coordinate);
}

Operand flip_operand() {
    return Operand::choice("flip", {"no_flip", "flip_x", "flip_y", "flip_xy"}).optional();
}

std::vector<Operand> box_operands() {
    return coordinates({"x", "y"}, {size_operand("w"), size_operand("h")});
}

Pixel depth_operand(const char* mnemonic, const Datapath& datapath, std::int32_t value) {
    const int bits = datapath.depth_bits();
    if (bits == 0)
        throw Fault(
            fmt::format("{}: this machine has no z-buffer; set framebuffer.depth_bits", mnemonic));
    const auto depth = static_cast<Pixel>(value);
    if (depth > low_bits(bits))
        throw Fault(fmt::format("{}: z is {}, outside 0 to {}; framebuffer.depth_bits is {}",
                                mnemonic, value, low_bits(bits), bits));
    return depth;
}

}  // namespace rasterlab
