#include <fmt/format.h>
#include <fmt/ranges.h>

#include "datapath/full_datapath.hpp"
#include "support/diagnostic.hpp"
#include "testing/bench_machines.hpp"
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
        return check_other_displays(plain.bounds(), plain.clip());
    }

private:
    /// Those that the bench's own settings contradict are left out.
    Objection check_other_displays(Rect bounds, Rect whole) {
        const MachineConfig machine = quiet_machine(options_);
        std::vector<std::vector<std::string>> displays{
            {"framebuffer.layout=tight"},
            {"framebuffer.layout=tight", "memory.bus_bits=4", "memory.write_mask=none"}};
        const bool is_bitmap = machine.framebuffer.kind == LayerKind::bitmap;
        if (is_bitmap) displays.push_back({"framebuffer.kind=runs"});
        // A layer has one buffer, and a list of bands is empty after a swap.
        const bool is_single = is_bitmap && machine.framebuffer.buffers == 1;
        if (is_single) displays.push_back({"framebuffer.kind=bands"});
        for (std::vector<std::string>& display : displays) {
            memory_ = std::move(display);
            if (Objection objection = check_if_possible(whole)) return objection;
        }
        // Only the picture has a z-buffer.
        if (!is_single || !machine.has_one_stream() || machine.framebuffer.depth_bits > 0)
            return std::nullopt;
        memory_ = {"layer1.kind=bitmap",
                   fmt::format("layer1.planes={}", machine.framebuffer.planes),
                   fmt::format("layer1.width={}", bounds.width),
                   fmt::format("layer1.height={}", bounds.height)};
        selection_ = "layer 1";
        return check_if_possible(whole);
    }

    Objection check_if_possible(Rect whole) {
        try {
            quiet_machine(changed_options());
        } catch (const InputError&) {
            return std::nullopt;
        }
        try {
            return check_conditions(whole);
        } catch (const std::runtime_error& error) {
            if (std::string_view(error.what()).find(needs_frame_buffer) != std::string_view::npos)
                return std::nullopt;
            return fmt::format("with {}, {}", fmt::join(memory_, " "), error.what());
        }
    }

    [[nodiscard]] BenchOptions changed_options() const {
        BenchOptions options = options_;
        options.settings.insert(options.settings.end(), memory_.begin(), memory_.end());
        return options;
    }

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
        Bench bench(changed_options());
        if (!selection_.empty()) bench.run(selection_);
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
    std::string selection_;  ///< of a layer, before the setup
    Grid<Pixel> before_;
    Grid<Pixel> after_;
    Grid<int> written_;
};

}  // namespace

testing::Matcher<const std::string&> Conforms(BenchOptions options, std::string setup) {
    return Judge<std::string>(
        "keeps the pixel rules on every layout and display, and under clip, xor and plane mask",
        [options = std::move(options), setup = std::move(setup)](const std::string& program) {
            return ConformanceCheck(options, setup, program).run();
        });
}

}  // namespace rasterlab
