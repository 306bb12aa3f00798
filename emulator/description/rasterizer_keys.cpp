#include "description/key_rows.hpp"

namespace rasterlab {

using namespace domains;

void add_rasterizer_keys(std::vector<Key>& keys) {
    using R = RasterizerConfig;
    constexpr Condition regions{"rasterizer.partition = regions", [](const MachineConfig& config) {
                                    return config.rasterizer.partition == Partition::regions;
                                }};
    constexpr Condition interleaved{
        "rasterizer.partition = interleaved", [](const MachineConfig& config) {
            return config.rasterizer.partition == Partition::interleaved;
        }};
    constexpr Condition footprint{
        "several interleaved engines, or regions", [](const MachineConfig& config) {
            const R& own = config.rasterizer;
            return own.partition == Partition::regions ||
                   (own.partition == Partition::interleaved && own.has_engines());
        }};
    constexpr Condition queues{
        "stages or engines, without regions or bands", [](const MachineConfig& config) {
            return config.rasterizer.has_engines() &&
                   config.rasterizer.partition != Partition::regions && !config.draws_in_bands();
        }};
    constexpr int most_engines_across = 4096;
    const auto rasterizer = section(keys, "rasterizer", &MachineConfig::rasterizer);
    rasterizer("engines_x", &R::engines_x, 1, whole(1, most_engines_across),
               "engines side by side, each with a bank of the memory");
    rasterizer("engines_y", &R::engines_y, 1, whole(1, most_engines_across), "rows of those");
    rasterizer("partition", &R::partition, Partition::interleaved,
               one_of<Partition>({"interleaved", "regions", "primitives"}),
               "what an engine draws: every nth pixel, the next region, or the next primitive");
    rasterizer(
        "lock_step", &R::lock_step, false, any<bool>("true or false"),
        "all engines visit each tile that has a covered pixel; with regions, each is such an array",
        footprint);
    rasterizer("region_width", &R::region_width, 128, whole(1, max_raster_side), "in pixels",
               regions);
    rasterizer("region_height", &R::region_height, 128, whole(1, max_raster_side), "in pixels",
               regions);
    rasterizer("stages", &R::stages, false, any<bool>("true or false"),
               "set-up, edges and spans overlap, through FIFOs", interleaved);
    rasterizer("fifo", &R::fifo, 16, whole(1, 65536),
               "the primitives that can wait for a stage or an engine", queues);
    rasterizer("span_pixels", &R::span_pixels, 0, whole(0, max_raster_side),
               "if not 0, z and colour are read and written so many pixels at a time");
    rasterizer("early_color_read", &R::early_color_read, false, any<bool>("true or false"),
               "blending reads a span's colour together with its z, even if z then fails");
    rasterizer("pixel_cache", &R::pixel_cache, false, any<bool>("true or false"),
               "the banks move a tile at a time, and one rasterizer shades its pixels one by one",
               {"interleaved engines in lock step, without bands", [](const MachineConfig& config) {
                    return config.rasterizer.is_one_array() && config.rasterizer.has_engines() &&
                           !config.draws_in_bands();
                }});
    rasterizer(
        "primitive_processors", &R::primitive_processors, 0, whole(0, max_listed_instructions),
        "if not 0, a band shows so many primitives in no time, and loses the rest", needs::bands);
}

}  // namespace rasterlab
