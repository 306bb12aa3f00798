#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace rasterlab {

/// What the codes of a font that is not in Unicode stand for.
struct CharacterSet {
    std::string iconv_name;
    std::uint32_t high_bits = 0;  ///< that a code lacks to be text in that encoding
    std::string prefix{};         ///< the bytes that shift to the set

    /// From the last two fields of an X font's name, such as "jisx0208.1983" and "0".
    static std::optional<CharacterSet> of_x_font(std::string_view registry,
                                                 std::string_view encoding);

    /// Empty if the code is not in the set. A control code of the PC also stands for its symbol.
    [[nodiscard]] std::u32string characters(std::uint32_t code) const;
};

}  // namespace rasterlab
