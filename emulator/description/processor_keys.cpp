#include "description/key_rows.hpp"
#include "description/own_steps.hpp"

namespace rasterlab {

using namespace domains;

void add_processor_keys(std::vector<Key>& keys) {
    const auto processor = section(keys, "processor", &MachineConfig::processor);
    processor("clock_mhz", &ProcessorConfig::clock_mhz, 20, real(0.01, 10000),
              "the display processor's clock");
    processor("blit_words", &ProcessorConfig::blit_words, 8, whole(1, 65536),
              "words that a blit reads before it writes", needs::own_accesses);
    processor("burst_bytes", &ProcessorConfig::burst_bytes, 0, whole(0, 65536),
              "if not 0, drawing's bursts are no longer than this", needs::drawing_bursts);
    processor(
        "read_pixels_first", &ProcessorConfig::read_pixels_first, false, any<bool>("true or false"),
        "a pixel of a line or curve is always read before it is written", needs::own_accesses);
    struct Price {
        const char* name;
        int cycles;
        const char* work;
        Condition condition{};
    };
    // In the order of `Step`.
    constexpr std::array<Price, step_kinds> steps{{
        {"decode", 1, "a word of the display list"},
        {"arithmetic", 1, "an addition, logical operation, move or jump"},
        {"multiply", 4, "a multiplication"},
        {"divide", 16, "a division"},
        {"line_setup", 12, "starting a line or curve"},
        {"line_pixel", 2, "a step of Bresenham's line"},
        {"dda_pixel", 4, "a step of the DDA"},
        {"double_step", 3, "a decision that yields two pixels"},
        {"blend_pixel", 6, "mixing two colours"},
        {"circle_pixel", 3, "a pixel of a circle or arc"},
        {"ellipse_pixel", 6, "a pixel of an ellipse"},
        {"bezier_step", 8, "a round of forward differences"},
        {"span_setup", 4, "starting a span"},
        {"edge_setup", 24, "the slope of a polygon's edge"},
        {"edge_step", 3, "moving an edge down a row"},
        {"sort_step", 2, "a comparison in a sort"},
        {"test_pixel", 1, "testing whether a pixel is in a region"},
        {"stack", 2, "a push or a pop"},
        {"glyph_setup", 8, "placing a character or mask"},
        {"table_write", 1, "an entry of the lookup table"},
        {"line_aside", 0, "a diagonal step of Bresenham's line, beyond line_pixel"},
        {"fill_word", 0, "a word of one colour, before it is written", needs::own_accesses},
        {"read_word", 0, "a word of a blit or a read, before it is read", needs::own_accesses},
        {"modify_word", 0, "a word that is changed, before it is read", needs::own_accesses},
        {"store_word", 0, "a word that was read or is of an image, before it is written",
         needs::own_accesses},
        {"encode_run", 1, "each run of a row that is rewritten", needs::runs},
        {"band_word", 1, "a read or a write of a band's buffer", needs::bands},
        {"triangle_setup", 120, "the slopes of a triangle's edges and values"},
        {"triangle_row", 8, "moving those down a row"},
        {"shade_pixel", 1, "a fragment's z and colour, while its words move"},
        {"bucket_entry", 4, "an engine's taking up a primitive for a region"},
        {"merge_word", 0, "a word of a blit or image that is changed; 0 takes modify_word",
         needs::own_accesses},
    }};
    for (std::size_t i = 0; i < steps.size(); ++i) {
        // Decoding always takes time, so that no loop can stop the clock.
        const int least = static_cast<Step>(i) == Step::decode ? 1 : 0;
        keys.push_back(key_at<int>(
            fmt::format("processor.cycles.{}", steps[i].name),
            [i](MachineConfig& config) -> int& { return config.processor.cycles[i]; },
            steps[i].cycles, whole(least, max_step_cycles),
            fmt::format("cycles for {}", steps[i].work), steps[i].condition));
    }
}

}  // namespace rasterlab
