#include <gtest/gtest.h>

#include "support/published_figures.hpp"

namespace rasterlab {
namespace {

TEST(PublishedFigures, AreMetOrTheMissIsExplained) {
    for (const FigureTable& table : published_figures()) {
        for (const Figure& figure : table.figures) {
            EXPECT_EQ(figure.is_met(), figure.miss.empty())
                << table.title << ", " << figure.what << ": published " << figure.published
                << ", simulated " << figure.simulated;
        }
    }
}

}  // namespace
}  // namespace rasterlab
