#include "description/key_rows.hpp"

namespace rasterlab {

using namespace domains;

void add_picture_keys(std::vector<Key>& keys) {
    const auto video = section(keys, "video", &MachineConfig::video);
    video("mode", &VideoConfig::mode, "640x480@60", any<std::string>("a mode, in quotes"),
          "the video mode");
    video("refresh_hz", &VideoConfig::refresh_hz, 0,
          real(min_field_hz, max_field_hz, Zero::allowed),
          "if not 0, scales the pixel clock to this field rate");
    video("pixel_clock_mhz", &VideoConfig::pixel_clock_mhz, 0,
          real(0.001, max_pixel_clock_hz / 1e6, Zero::allowed),
          "if not 0, replaces the pixel clock; the rates follow");
    video("interlace", &VideoConfig::interlace, Interlace::as_mode,
          one_of<Interlace>({"auto", "false", "true"}),
          "changes the mode's scan, and keeps its field rate");
    video("aspect", &VideoConfig::aspect, 0, ratio(real(0.1, 10, Zero::allowed)),
          "if not 0, the picture's width over its height");
    constexpr int max_scale = 64;
    video("scale_x", &VideoConfig::scale_x, 1, whole(1, max_scale),
          "each pixel shows this many times across, so the buffer is narrower");
    video("scale_y", &VideoConfig::scale_y, 1, whole(1, max_scale),
          "each row shows this many times, so the buffer has fewer");
    constexpr int most_samples = 8;
    video("samples", &VideoConfig::samples, 1, whole(1, most_samples),
          "the buffer has this many samples across and down for each pixel");
    video("filter", &VideoConfig::filter, SampleFilter::box,
          one_of<SampleFilter>({"box", "weighted"}),
          "how samples make a pixel: the mean of its own, or with its neighbours' too",
          {"video.samples above 1",
           [](const MachineConfig& config) { return config.video.samples > 1; }});
    video("stereo", &VideoConfig::stereo, false, any<bool>("true or false"),
          "fields alternate between the eyes, and each eye has its own buffers");
    using F = FramebufferConfig;
    const auto buffer = section(keys, "framebuffer", &MachineConfig::framebuffer);
    buffer("planes", &F::planes, 8, whole(1, 32), "bits a pixel");
    buffer("layout", &F::layout, Layout::packed,
           one_of<Layout>({"packed", "planar", "parallel", "tight"}), "how pixels lie in words");
    buffer("buffers", &F::buffers, 1, whole(1, max_buffers),
           "2 for double buffering; with 3, swap waits only if none is free", needs::memory);
    buffer("split_banks", &F::split_banks, false, any<bool>("true or false"),
           "the hidden buffer has a bus of its own", needs::memory);
    buffer("offscreen_rows", &F::offscreen_rows, 0, whole(0, max_raster_side),
           "rows below the picture, in each buffer");
    buffer("offscreen_columns", &F::offscreen_columns, 0, whole(0, max_raster_side),
           "pixels right of the picture, in each row");
    buffer("depth_bits", &F::depth_bits, 0, whole(0, 32),
           "if not 0, a z-buffer in the same memory");
    buffer("separate_banks", &F::separate_banks, false, any<bool>("true or false"),
           "each buffer, or each plane if planar, and the z-buffer begin a bank",
           {"sdram with memory.address_map = bank-row-column", [](const MachineConfig& config) {
                return config.memory.kind == MemoryKind::sdram && !config.draws_in_bands() &&
                       config.memory.address_map == AddressMap::bank_row_column;
            }});
}

void add_color_keys(std::vector<Key>& keys) {
    const auto color = section(keys, "color", &MachineConfig::color);
    color("guns", &ColorConfig::guns, 3,
          whole_where("1 or 3", [](int n) { return n == 1 || n == 3; }),
          "1 for a grey-level monitor");
    color("lut", &ColorConfig::lut, LutKind::indexed,
          one_of<LutKind>({"indexed", "per-gun", "none"}), "the lookup tables");
    const auto dac = section(keys, "dac", &MachineConfig::dac);
    dac("bits", &DacConfig::bits, 8, whole(1, 12),
        "width of the DAC and of a table entry, per gun");
    dac("max_mhz", &DacConfig::max_mhz, 135, real(0.001, 1e5), "the DAC's highest pixel clock");
}

void add_crt_keys(std::vector<Key>& keys) {
    using C = CrtConfig;
    const auto crt = section(keys, "crt", &MachineConfig::crt);
    crt("kind", &C::kind, ScreenKind::tube, one_of<ScreenKind>({"tube", "panel"}),
        "a flat panel holds its picture, and does not flicker");
    crt("phosphor", &C::phosphor, PhosphorKind::p22,
        one_of<PhosphorKind>({"p22", "p1", "p3", "p4", "p31", "p39"}),
        "sets the decay, and the colour of a one-gun tube", needs::tube);
    crt("gamma", &C::gamma, 2.2, real(1, 4), "light is voltage to this power");
    constexpr std::array guns{"red", "green", "blue"};
    for (std::size_t i = 0; i < guns.size(); ++i) {
        keys.push_back(key_at<double>(
            fmt::format("crt.gamma_{}", guns[i]),
            [i](MachineConfig& config) -> double& { return config.crt.gun_gamma[i]; }, 0,
            real(1, 4, Zero::allowed), "if not 0, this gun's own gamma", needs::three_guns));
    }
    crt("luminance_cd_m2", &C::luminance_cd_m2, 100, real(0.1, 10000), "mean luminance of white",
        needs::tube);
    crt("diagonal_cm", &C::diagonal_cm, 36, real(1, 1000), "size of the picture", needs::tube);
    crt("distance_cm", &C::distance_cm, 65, real(10, 10000), "from the eye to the tube",
        needs::tube);
    crt("mask", &C::mask, MaskKind::grille, one_of<MaskKind>({"grille", "shadow", "none"}),
        "what parts the three colours", needs::color_tube);
    crt("spot_lines", &C::spot_lines, 0.8, real(0.2, 3),
        "width of the beam at half its peak, in line pitches", needs::tube);
    const Domain<double> rate = real(0.001, 1e6, Zero::allowed);
    crt("bandwidth_mhz", &C::bandwidth_mhz, 0, rate,
        "the video amplifier's -3 dB point; 0 for ideal", needs::tube);
    crt("min_line_khz", &C::min_line_khz, 0, rate, "lowest line rate; 0 for any");
    crt("max_line_khz", &C::max_line_khz, 0, rate, "highest line rate; 0 for any");
    crt("min_field_hz", &C::min_field_hz, 0, rate, "lowest field rate; 0 for any");
    crt("max_field_hz", &C::max_field_hz, 0, rate, "highest field rate; 0 for any");
}

}  // namespace rasterlab
