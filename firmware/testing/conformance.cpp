#include <fmt/format.h>
#include <fmt/ranges.h>

#include "testing/judge.hpp"

namespace rasterlab {
namespace {

/// Holds a drawing, under each condition, against what it does plainly on one number of planes.
class ConformanceCheck {
public:
    ConformanceCheck(BenchOptions options, std::string setup, std::string program)
        : options_(std::move(options)), setup_(std::move(setup)), program_(std::move(program)) {}

    Objection run() {
        Bench plain(options_);
        plain.run(setup_);
        before_ = picture_of(plain);
        if (plain.run(program_).pixels == 0) return "it draws nothing on this bench";
        if (Objection twice = find_second_write(plain)) return twice;
        after_ = picture_of(plain);
        written_ = grid_over<int>(plain, [&](Point at) { return plain.times_written(at); });
        for (const char* layout : {"packed", "planar", "parallel"}) {
            for (const auto& [bus_bits, write_mask] :
                 {std::pair{32, "bit"}, std::pair{4, "none"}}) {
                memory_ = {fmt::format("framebuffer.layout={}", layout),
                           fmt::format("memory.bus_bits={}", bus_bits),
                           fmt::format("memory.write_mask={}", write_mask)};
                if (Objection objection = check_conditions(plain.clip())) return objection;
            }
        }
        return std::nullopt;
    }

private:
    Objection check_conditions(Rect whole) {
        constexpr Pixel mask = 0x56565656;
        Objection objection = check("", [&](Point at) { return after_[at]; });
        if (!objection)
            objection = check("rop xor", [&](Point at) {
                return before_[at] ^ (written_[at] > 0 ? after_[at] : 0);
            });
        if (!objection)
            objection = check(fmt::format("plane_mask {:#x}", mask), [&](Point at) {
                return (after_[at] & mask) | (before_[at] & ~mask);
            });
        const int w = whole.width;
        const int h = whole.height;
        for (Rect clip : {Rect{w / 3, h / 3, w / 3 + 1, h / 3 + 1}, Rect{0, 0, w / 2, h / 2},
                          Rect{w / 2, h / 2, w, h}, Rect{w / 2, 0, 1, h}, Rect{}}) {
            if (objection) break;
            clip = intersect({whole.x + clip.x, whole.y + clip.y, clip.width, clip.height}, whole);
            objection =
                check(fmt::format("clip {}, {}, {}, {}", clip.x, clip.y, clip.width, clip.height),
                      [&](Point at) { return clip.contains(at) ? after_[at] : before_[at]; });
        }
        return objection;
    }

    template <typename Expected>
    Objection check(const std::string& condition, const Expected& expected) {
        BenchOptions options = options_;
        options.settings.insert(options.settings.end(), memory_.begin(), memory_.end());
        Bench bench(std::move(options));
        bench.run(setup_);
        bench.run(condition);
        bench.run(program_);
        const auto difference =
            compare_pictures(grid_over<ExpectedPixel>(bench, expected), picture_of(bench));
        if (!difference) return std::nullopt;
        return fmt::format("with {}{}, {}", fmt::join(memory_, " "),
                           condition.empty() ? "" : " and '" + condition + "'", *difference);
    }

    BenchOptions options_;
    std::string setup_;
    std::string program_;
    std::vector<std::string> memory_;
    Grid<Pixel> before_;
    Grid<Pixel> after_;
    Grid<int> written_;
};

}  // namespace

testing::Matcher<const std::string&> Conforms(BenchOptions options, std::string setup) {
    return Judge<std::string>(
        "keeps the pixel rules on every layout, and under clip, xor and plane mask",
        [options = std::move(options), setup = std::move(setup)](const std::string& program) {
            return ConformanceCheck(options, setup, program).run();
        });
}

}  // namespace rasterlab
