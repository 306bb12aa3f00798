#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "pictures/gif_writer.hpp"
#include "pictures/picture.hpp"
#include "pictures/screen.hpp"
#include "pictures/stereo_pair.hpp"
#include "runs/recorders.hpp"

namespace rasterlab {
namespace {

const Grid<Rgb>& dac_picture(const Simulation& simulation) {
    return simulation.machine().scanout().output().picture();
}

bool at_end_of_frame(const Machine& machine) {
    return machine.now() == machine.beam().frame_start(machine.frame_counters().frames);
}

class PictureRecorder : public Recorder {
public:
    using Recorder::Recorder;
    [[nodiscard]] OutputLevel level() const override { return OutputLevel::picture; }
};

class PngRecorder final : public PictureRecorder {
public:
    using PictureRecorder::PictureRecorder;
    // A frame's first words may be fetched in the frame before.
    [[nodiscard]] bool needs_pixels(const Machine& /*machine*/,
                                    std::int64_t frames_left) const override {
        return frames_left <= 1;
    }
    void end(const Simulation& simulation) override {
        file().write(encode_png(dac_picture(simulation)));
    }
};

class EveryFrameRecorder : public PictureRecorder {
public:
    using PictureRecorder::PictureRecorder;
    [[nodiscard]] bool needs_pixels(const Machine& /*machine*/,
                                    std::int64_t /*frames_left*/) const override {
        return true;
    }
};

/// Browsers show a picture that lasts less than 20 ms for 100 ms. So each frame begins at the
/// nearest multiple of 20 ms, and one that is left with no time is dropped.
class GifRecorder final : public EveryFrameRecorder {
public:
    using EveryFrameRecorder::EveryFrameRecorder;

    void after_slice(const Simulation& simulation) override {
        const Machine& machine = simulation.machine();
        const auto frame_end =
            std::chrono::round<GifTicks>(Seconds{machine.now().time_since_epoch()});
        if (!at_end_of_frame(machine)) return;
        if (machine.config().video.stereo) pair_.note_frame(machine);
        if (frame_end > shown_until_) hold_if_new(simulation);
        shown_until_ = frame_end;
    }
    void end(const Simulation& simulation) override {
        // The last frame is never dropped.
        if (hold_if_new(simulation)) ++shown_until_;
        write_held();
        if (!writer_) return;
        writer_->finish();
        file().write(writer_->take_bytes());
        if (writer_->has_lost_colors())
            complain(
                "a picture of a GIF has at most 256 colours, so some were replaced; --raw keeps "
                "all",
                true);
    }

private:
    using GifTicks = std::chrono::duration<std::int64_t, std::ratio<1, 50>>;

    bool hold_if_new(const Simulation& simulation) {
        Grid<Rgb> picture = pair_.is_empty() ? dac_picture(simulation) : pair_.side_by_side();
        if (picture == held_) return false;
        write_held();
        held_ = std::move(picture);
        return true;
    }

    void write_held() {
        if (shown_until_ == written_until_) return;
        if (!writer_) writer_.emplace(held_.width(), held_.height());
        writer_->add(held_, shown_until_ - std::exchange(written_until_, shown_until_));
        file().write(writer_->take_bytes());
    }

    std::optional<GifWriter> writer_;
    StereoPair pair_;
    Grid<Rgb> held_;
    GifTicks written_until_{};
    GifTicks shown_until_{};
};

class RawRecorder final : public EveryFrameRecorder {
public:
    using EveryFrameRecorder::EveryFrameRecorder;
    void after_slice(const Simulation& simulation) override {
        static_assert(std::endian::native == std::endian::little,
                      "an Rgb must lie in memory as B, G, R, 0");
        const auto pixels = dac_picture(simulation).cells();
        if (at_end_of_frame(simulation.machine()))
            file().write({std::bit_cast<const char*>(pixels.data()), pixels.size_bytes()});
    }
};

class CrtRecorder final : public PictureRecorder {
public:
    CrtRecorder(const std::string& path, bool settles) : PictureRecorder(path), settles_(settles) {}

    [[nodiscard]] bool needs_pixels(const Machine& machine,
                                    std::int64_t frames_left) const override {
        if (!machine.config().has_tube()) return frames_left <= 1;
        constexpr int lifetimes_to_fade = 7;
        const Seconds afterglow =
            lifetimes_to_fade * phosphor_of(machine.config().crt.phosphor).decays.back().lifetime;
        return (frames_left - 1) * Seconds{machine.beam().frame_period()} <= afterglow;
    }
    void begin(Simulation& simulation) override { screen_.emplace(simulation.machine().config()); }
    void after_slice(const Simulation& simulation) override {
        const Machine& machine = simulation.machine();
        if (!screen_->tube || !machine.scanout().has_output() || !at_end_of_frame(machine)) return;
        const Instant frame_start = machine.now() - machine.beam().frame_period();
        if (screen_->tube->now() != frame_start)
            screen_->tube->jump_to(frame_start, dac_picture(simulation));
        screen_->tube->run_to(machine.now(), dac_picture(simulation));
    }
    void end(const Simulation& simulation) override {
        if (std::optional<Tube>& tube = screen_->tube) {
            if (settles_ && simulation.processor().stopped())
                tube->jump_to(simulation.machine().now(), dac_picture(simulation));
            tube->steady_light(screen_->light);
        } else {
            screen_->hold(dac_picture(simulation));
        }
        file().write(
            encode_png(screen_->render(natural_screen_size(simulation.machine().config().mode()))));
    }

private:
    bool settles_;
    std::optional<Screen> screen_;
};

class PixelsRecorder final : public Recorder {
public:
    PixelsRecorder(const std::string& path, bool for_verilog)
        : Recorder(path), for_verilog_(for_verilog) {}

    void end(const Simulation& simulation) override {
        const MachineConfig& config = simulation.machine().config();
        std::vector<Pixel> row(to_size(config.picture_width()));
        for (int y = 0; y < config.picture_height(); ++y) {
            simulation.machine().memory().shown().read({0, y}, ~Pixel{0}, row);
            if (!for_verilog_) file().write(fmt::format("{}\n", fmt::join(row, " ")));
            for (std::size_t x = 0; for_verilog_ && x < row.size(); ++x)
                file().write(
                    fmt::format("{:0{}x}\n", row[x], ceil_div(config.framebuffer.planes, 4)));
        }
    }

private:
    bool for_verilog_;
};

}  // namespace

std::unique_ptr<Recorder> png_recorder(const std::string& path) {
    return std::make_unique<PngRecorder>(path);
}

std::unique_ptr<Recorder> gif_recorder(const std::string& path) {
    return std::make_unique<GifRecorder>(path);
}

std::unique_ptr<Recorder> raw_recorder(const std::string& path) {
    return std::make_unique<RawRecorder>(path);
}

std::unique_ptr<Recorder> pixels_recorder(const std::string& path) {
    return std::make_unique<PixelsRecorder>(path, false);
}

std::unique_ptr<Recorder> memh_recorder(const std::string& path) {
    return std::make_unique<PixelsRecorder>(path, true);
}

std::unique_ptr<Recorder> crt_recorder(const std::string& path, bool settles) {
    return std::make_unique<CrtRecorder>(path, settles);
}

}  // namespace rasterlab
