#include <fmt/format.h>
#include <gtest/gtest.h>

#include "crt/faceplate.hpp"
#include "crt/flicker.hpp"
#include "crt/panel.hpp"
#include "crt/tube.hpp"
#include "description/description.hpp"

namespace rasterlab {
namespace {

using namespace std::chrono_literals;

MachineConfig small_tube(std::vector<std::string> settings = {}) {
    settings.insert(settings.begin(), "video.mode=raw:32x24@60");
    return machine_with(settings);
}

Grid<Rgb> flat(Rgb color) {
    return {32, 24, color};
}

double mean_green(const Grid<Light>& light) {
    double sum = 0;
    for (const Light& cell : light.cells()) sum += cell[1];
    return sum / int_size(light.cells());
}

Grid<Light> steady_light_of(const MachineConfig& config, const Grid<Rgb>& picture) {
    Tube tube(config);
    tube.jump_to({}, picture);
    Grid<Light> light;
    tube.steady_light(light);
    return light;
}

TEST(Tube, LightIsVoltageToEachGunsGamma) {
    const Light light =
        steady_light_of(small_tube({"crt.gamma=2.5", "crt.gamma_blue=2"}), flat(0x808080))[{5, 5}];
    EXPECT_NEAR(light[0], std::pow(128 / 255.0, 2.5), 1e-4);
    EXPECT_NEAR(light[2], std::pow(128 / 255.0, 2), 1e-4);
}

TEST(Panel, HasSharpPixelsOfEachGunsGammaAndNoMask) {
    const MachineConfig config = small_tube({"crt.kind=panel", "crt.gamma_blue=1"});
    Grid<Rgb> picture = flat(0);
    picture[{1, 1}] = 0xFFFFFF;
    picture[{9, 9}] = 0x808080;
    Grid<Light> light;
    panel_light(config, picture, light);
    EXPECT_NEAR((light[{9, 9}][0]), std::pow(128 / 255.0, 2.2), 1e-6);
    EXPECT_NEAR((light[{9, 9}][2]), 128 / 255.0, 1e-6);
    const Grid<Rgb> tripled = Faceplate(config, 96, 72).render(light);
    for (int y = 0; y < 9; ++y) {
        for (int x = 0; x < 9; ++x) EXPECT_EQ((tripled[{x, y}]), (picture[{x / 3, y / 3}]));
    }
    // A quarter of white's light is 137 in sRGB.
    EXPECT_EQ((Faceplate(config, 16, 12).render(light)[{0, 0}]), 0x898989);
    panel_light(config, flat(0xFFFFFF), light);
    EXPECT_TRUE(Faceplate(config, 45, 7).render(light) == Grid<Rgb>(45, 7, 0xFFFFFF));
}

TEST(Tube, OneFlashFadesInThePublishedTimes) {
    for (const auto& [phosphor, tenth, hundredth] : {std::tuple{"p1", 27000us, 60000us},
                                                     {"p3", 19000us, 45000us},
                                                     {"p4", 320us, 3300us},
                                                     {"p31", 340us, 4500us}}) {
        Tube tube(small_tube({fmt::format("crt.phosphor={}", phosphor)}));
        const auto brightness_at = [&](Duration time, Rgb shown) {
            tube.run_to(Instant{time}, flat(shown));
            Grid<Light> light;
            tube.instant_light(light);
            return light[{0, 0}][1];
        };
        const float peak = brightness_at(Duration{1}, 0xFFFFFF);
        EXPECT_NEAR(brightness_at(tenth, 0) / peak, 0.1, 0.002) << phosphor;
        EXPECT_NEAR(brightness_at(hundredth, 0) / peak, 0.01, 0.0002) << phosphor;
    }
}

TEST(Tube, MeanLightIsTheSameAtEveryRefreshRate) {
    for (const char* phosphor : {"p22", "p1", "p39"}) {
        for (const char* scan : {"@10", "@60", "@200", "i@50"}) {
            Tube tube(small_tube({fmt::format("crt.phosphor={}", phosphor),
                                  fmt::format("video.mode=raw:32x24{}", scan)}));
            tube.run_to(Instant{2s}, flat(0xFFFFFF));
            tube.begin_exposure();
            tube.run_to(Instant{3s}, flat(0xFFFFFF));
            Grid<Light> light;
            tube.end_exposure(light);
            EXPECT_NEAR(mean_green(light), 1, 0.005) << phosphor << scan;
        }
    }
}

TEST(Tube, AShortExposureSeesOnlyOneFieldsLines) {
    Tube tube(small_tube({"video.mode=raw:32x24i@60"}));
    tube.begin_exposure();
    tube.run_to(Instant{rounded(Seconds{1 / 60.0})}, flat(0xFFFFFF));
    Grid<Light> light;
    tube.end_exposure(light);
    EXPECT_NEAR((light[{5, 4}][1]), 2, 0.05);
    EXPECT_NEAR((light[{5, 5}][1]), 0, 0.001);
}

TEST(Tube, ALongPhosphorSmearsAndAShortOneDoesNot) {
    const auto trace_after_two_frames = [](const char* phosphor) {
        Tube tube(small_tube({fmt::format("crt.phosphor={}", phosphor)}));
        tube.jump_to({}, flat(0xFFFFFF));
        tube.run_to(Instant{rounded(Seconds{2 / 60.0})}, flat(0));
        Grid<Light> light;
        tube.steady_light(light);
        return mean_green(light);
    };
    EXPECT_GT(trace_after_two_frames("p39"), 0.4);
    EXPECT_LT(trace_after_two_frames("p22"), 0.001);
}

TEST(Tube, ASlowAmplifierDimsVerticalStrokesOnly) {
    Grid<Rgb> cross = flat(0);
    std::ranges::fill(cross.row(3), 0xFFFFFF);
    for (int y = 0; y < cross.height(); ++y) cross[{20, y}] = 0xFFFFFF;
    // A time constant of one pixel: over the pixel, the mean voltage is 1/e of the step.
    const double bandwidth_mhz = 32 * 24 * 60 / 1e6 / (2 * std::numbers::pi);
    const Grid<Light> light =
        steady_light_of(small_tube({fmt::format("crt.bandwidth_mhz={}", bandwidth_mhz)}), cross);
    EXPECT_NEAR((light[{20, 10}][1]), std::pow(std::exp(-1.0), 2.2), 0.002);
    EXPECT_NEAR((light[{15, 3}][1]), 1, 0.002);
}

TEST(Tube, StaysDarkOutsideTheMonitorsRange) {
    const MachineConfig config = small_tube({"crt.max_field_hz=55"});
    EXPECT_FALSE(Tube(config).locked());
    EXPECT_EQ(mean_green(steady_light_of(config, flat(0xFFFFFF))), 0);
}

double linear_from_srgb(std::uint8_t code) {
    const double value = code / 255.0;
    return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
}

TEST(Faceplate, ScanLinesAndMaskMoveLightButLoseNone) {
    for (const char* mask : {"none", "grille", "shadow"}) {
        Faceplate faceplate(small_tube({fmt::format("crt.mask={}", mask)}), 192, 144);
        const Grid<Rgb>& picture = faceplate.render(Grid<Light>(32, 24, Light{} + 0.3F));
        double sum = 0;
        for (int y = 24; y < 120; ++y) {
            for (const Rgb pixel : picture.row(y)) sum += linear_from_srgb(channel(pixel, 1));
        }
        EXPECT_NEAR(sum / (96 * 192), 0.3 * Faceplate::white, 0.003) << mask;
        EXPECT_GT(channel(picture[{90, 62}], 1), channel(picture[{90, 60}], 1) + 10)
            << mask << ": a line's middle against its edge";
    }
}

TEST(Flicker, DependsOnRateLuminanceAndPhosphor) {
    const auto flickers = [](const std::vector<std::string>& settings) {
        return predict_flicker(machine_with(settings)).field.visible();
    };
    EXPECT_TRUE(flickers({"video.refresh_hz=60"}));
    EXPECT_FALSE(flickers({"video.refresh_hz=120"}));
    EXPECT_FALSE(flickers({"video.refresh_hz=60", "crt.luminance_cd_m2=1"}));
    EXPECT_LT(fusion_hz(machine_with({"crt.phosphor=p39"})), fusion_hz(machine_with({})) - 10);
}

TEST(Flicker, InterlacedDetailIsJudgedAtTheFrameRate) {
    const Flicker flicker =
        predict_flicker(machine_with({"video.mode=pal", "video.refresh_hz=120"}));
    EXPECT_FALSE(flicker.field.visible());
    EXPECT_NEAR(flicker.detail.value().hz, 60, 1e-6);
    EXPECT_TRUE(flicker.detail.value().visible());
}

}  // namespace
}  // namespace rasterlab
