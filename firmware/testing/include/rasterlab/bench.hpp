// A small machine for unit tests of firmware, and GoogleTest matchers for it. Public API.
//
//     Bench bench{{.width = 8, .height = 3}};
//     const Cost cost = bench.run("line 0, 0, 5, 2");
//     EXPECT_THAT(bench, ShowsPicture("##...... ..##.... ....##.."));
//     EXPECT_THAT(cost, TakesAtMost(Cycles{50}));
#pragma once

#include <gmock/gmock.h>

#include <iosfwd>
#include <map>

#include "rasterlab/instruction.hpp"

namespace rasterlab {

/// The default machine, but for its size and a quiet memory: there is no refresh, and the display
/// makes no claim in the first 50 ms. So a cost is the instruction's own.
struct BenchOptions {
    int width = 16;   ///< of the picture, before any scaling
    int height = 16;  ///< of the picture, before any scaling
    int planes = 8;
    std::vector<std::string> settings{};  ///< `KEY=VALUE`, as for `--set`
    InstructionSet instructions{};
};

/// What one `Bench::run` took. Waits for the beam are left out.
struct Cost {
    Cycles cycles;  ///< `time` in processor clocks, rounded up
    Duration time{};
    Duration work{};  ///< the part of `time` that was not a stall
    std::int64_t pixels = 0;
    std::int64_t reads = 0;
    std::int64_t writes = 0;
    std::int64_t deepest_stack = 0;
};

/// One memory cycle.
struct MemoryAccess {
    bool is_write = false;
    Point first;  ///< of the pixels that it reached, in one row
    int width = 0;
    Pixel planes = 0;
    bool in_scratch_plane = false;
    Instant start;
    Duration time{};
    int layer =
        0;  ///< as `layer` counts, so -1 for window IDs. Of cells, `first` and `width` are cells
    bool in_z_buffer = false;
    bool in_texture = false;  ///< then it reaches no pixels
};

/// A pixel that left the DAC.
struct ScreenPixel {
    Pixel value = 0;          ///< of the top layer or sprite that shows there
    std::uint32_t color = 0;  ///< 0xRRGGBB
};

/// A whole frame, as the bench's own beam showed it.
struct ShownFrame {
    int width = 0;  ///< in the mode's pixels
    int height = 0;
    std::vector<std::uint32_t> colors;  ///< 0xRRGGBB, row by row
    bool is_torn = false;
    std::int64_t underflow_pixels = 0;
    std::int64_t dropped_sprite_rows = 0;
    std::int64_t dropped_band_parts = 0;  ///< of primitives, for want of processors
};

class Bench {
public:
    /// Throws std::runtime_error for a bad setting.
    explicit Bench(BenchOptions options = {});
    ~Bench();
    Bench(const Bench&) = delete;
    Bench& operator=(const Bench&) = delete;

    /// Assembles a display list and runs it until it halts. The picture and the drawing state
    /// carry over to the next run; registers do not. Throws std::runtime_error, with the source
    /// line, for an error, a fault, or a program that runs for 10 simulated seconds.
    Cost run(std::string_view program);

    /// The selected layer's buffer being drawn, with what is off the screen.
    [[nodiscard]] Rect bounds() const;
    [[nodiscard]] Rect clip() const;
    [[nodiscard]] Pixel pixel(Point at) const;
    /// The pixel's z. Throws std::out_of_range if the z-buffer has no such pixel.
    [[nodiscard]] Pixel depth(Point at) const;

    /// The rows of the screen once all runs so far have taken effect: scaled, scrolled and mixed.
    /// The runs are played again under a slow beam, so the bench stays as it is, and `beam_row` may
    /// differ. Throws std::runtime_error if even that beam is not fed.
    [[nodiscard]] std::vector<std::vector<ScreenPixel>> screen() const;

    /// The last one that has ended, as after `wait_vblank`. For a real beam, put a `video.mode` in
    /// the settings. Throws std::runtime_error if there is none.
    [[nodiscard]] ShownFrame last_frame() const;

    /// As the last run left it.
    [[nodiscard]] std::int32_t register_value(int number) const;
    /// The words of the last run's `.word` and `.space`, in order.
    [[nodiscard]] std::vector<std::int32_t> data() const;
    /// 0, 1, or 2 for more: how often the last run wrote the pixel's most written plane.
    [[nodiscard]] int times_written(Point at) const;
    /// The last run's, in order. Throws std::length_error if there were over four million, and
    /// std::logic_error for a machine whose engines have banks of their own.
    [[nodiscard]] const std::vector<MemoryAccess>& accesses() const;

private:
    class Rig;
    std::unique_ptr<Rig> rig_;
};

/// The values of further characters in text art, as in `{{'R', 0xFF0000}}`.
using ArtLegend = std::map<char, Pixel>;

/// Rows between white space: `.` is 0, `#` is anything else, a digit is that value, and the letters
/// are 10 to 35. The rest of the buffer must be 0.
testing::Matcher<const Bench&> ShowsPicture(std::string art, ArtLegend legend = {});
/// Holds the values of `Bench::screen` against text art, as `ShowsPicture` reads it.
testing::Matcher<const Bench&> ShowsOnScreen(std::string art, ArtLegend legend = {});
/// As `expect_screen`, on `Bench::last_frame`.
testing::Matcher<const Bench&> ShowsColor(Point at, std::uint32_t color);
/// As `expect_frame`. With RASTERLAB_UPDATE=1 in the environment, it writes the file.
testing::Matcher<const Bench&> ShowsFrame(const std::string& png_file);
/// As `expect_clean`.
testing::Matcher<const Bench&> ShowsCleanFrame();
/// Exactly these pixels are not 0.
testing::Matcher<const Bench&> HasPixels(std::vector<Point> pixels);
/// The last run wrote no pixel twice.
testing::Matcher<const Bench&> WroteEachPixelOnce();
/// The last run wrote nothing outside `box`, which may be `bench.clip()`.
testing::Matcher<const Bench&> WroteOnlyInside(Rect box);

/// For `ElementsAre` and the like, on `Bench::accesses`. Neither matches z or a texture.
testing::Matcher<const MemoryAccess&> Reads(Point first, int width = 1);
testing::Matcher<const MemoryAccess&> Writes(Point first, int width = 1);

testing::Matcher<const Cost&> TakesAtMost(Cycles limit);

/// For a display list that draws, after `setup` has: it writes some pixels, each once; they are
/// the same on every layout, in runs, on a layer and, unless it reads, in bands; and a clip, `rop
/// xor` and a plane mask each do just what they say.
testing::Matcher<const std::string&> Conforms(BenchOptions options = {}, std::string setup = "");

std::ostream& operator<<(std::ostream& out, const Bench& bench);
std::ostream& operator<<(std::ostream& out, const Cost& cost);
std::ostream& operator<<(std::ostream& out, const MemoryAccess& access);
std::ostream& operator<<(std::ostream& out, Point point);

}  // namespace rasterlab
