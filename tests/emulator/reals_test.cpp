#include <gtest/gtest.h>

#include "support/text.hpp"

namespace rasterlab {
namespace {

TEST(Reals, AreReadAsTheCompilerReadsThem) {
    EXPECT_EQ(parse_real("25.175"), 25.175);
    EXPECT_EQ(parse_real("+.5"), 0.5);
    EXPECT_EQ(parse_real("-1.25E2"), -125.0);
    EXPECT_EQ(parse_real("0"), 0.0);
    EXPECT_EQ(parse_real("0.0e12"), 0.0);
}

TEST(Reals, AreDecimalWholeAndInRange) {
    for (const char* text : {"", ".", "++1", " 1", "1,5", "1e", "1-2", "1.2.3", "0x10", "inf",
                             "nan", "1e999", "1e-999"})
        EXPECT_EQ(parse_real(text), std::nullopt) << text;
}

}  // namespace
}  // namespace rasterlab
