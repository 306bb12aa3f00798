#include "reference/fragment_coverage.hpp"

#include "reference/engine_machine.hpp"

namespace rasterlab::reference {

void count_fragment_features(const MachineConfig& config, const ReferenceMachine& machine,
                             const FrameCounters& totals, std::map<std::string, int>& cases) {
    const auto count = [&](const std::string& what, bool is_met) { cases[what] += is_met ? 1 : 0; };
    const RasterizerConfig& keys = config.rasterizer;
    const MemoryConfig& memory = config.memory;
    const FragmentsMet& met = machine.fragments_met();
    const auto count_machine = [&](const std::string& name, bool is_it) {
        count(name + ": a pixel that fails its depth test", is_it && met.hidden_pixel);
        count(name + ": z written", is_it && met.depth_write);
        count(name + ": texels", is_it && met.texel);
        count(name + ": colour read to be blended", is_it && met.color_read);
    };
    const auto* engines = dynamic_cast<const EngineMachine*>(&machine);
    const auto shares_by = [&](Partition partition) {
        return engines != nullptr && keys.partition == partition && keys.engines() > 1;
    };
    const bool bands = config.draws_in_bands();
    const bool bursts = !bands && !config.frames_repeat();
    const bool stages = shares_by(Partition::interleaved) && keys.stages;
    count_machine("a plan", !bands && !bursts && engines == nullptr);
    count_machine("bursts", bursts);
    count_machine("bands", bands && !keys.has_engines());
    count_machine("bands in lock step", bands && keys.has_engines());
    count_machine("interleaved", shares_by(Partition::interleaved) && !keys.lock_step);
    count_machine("lock step", shares_by(Partition::interleaved) && keys.lock_step);
    count_machine("a pixel cache", config.has_pixel_cache());
    count_machine("stages", stages);
    count_machine("regions", shares_by(Partition::regions) && !keys.lock_step);
    count_machine("regions in lock step", shares_by(Partition::regions) && keys.lock_step);
    count_machine("whole renderers", shares_by(Partition::primitives));

    const bool backed_up = engines != nullptr && engines->has_backed_up();
    count("an interleaved engine's FIFO that is full",
          backed_up && shares_by(Partition::interleaved) && !stages);
    count("the edge stage's FIFO that is full", backed_up && stages);
    count("a renderer's FIFO that is full", backed_up && shares_by(Partition::primitives));
    count("a triangle in several buckets",
          machine.rasterizer().bucket_entries > machine.rasterizer().triangles_in_buckets);
    count("a frame torn by engines", engines != nullptr && totals.torn_frames > 0);
    count("a read for the processor, from engines", engines != nullptr && met.processor_read);
    for (const auto& [what, is_it] :
         {std::pair{"a clock", memory.is_clocked()},
          {"a host", config.host.present()},
          {"an overlay", config.has_overlays()},
          {"window IDs", config.framebuffer.window_bits > 0},
          {"sprites", config.sprites.count > 0},
          {"snow", config.makes_snow()},
          {"round-robin", memory.arbitration == Arbitration::round_robin},
          {"slots", memory.arbitration == Arbitration::slots}})
        count(std::string("engines with ") + what, engines != nullptr && is_it);
    count("stages with a clock", engines != nullptr && keys.stages && memory.is_clocked());
    count("a texel wider than a word", met.wide_texel);
    count("spans that are cut", keys.span_pixels > 0 && met.depth_write);
    count("z in a bank of its own", bursts && config.framebuffer.separate_banks &&
                                        memory.kind == MemoryKind::sdram && memory.banks > 1 &&
                                        memory.address_map == AddressMap::bank_row_column &&
                                        met.depth_write);
    count("z among layers", !config.has_one_stream() && met.depth_write);
    count("a band of triangles that is late", totals.bands.late > 0 && met.depth_write);
}

}  // namespace rasterlab::reference
