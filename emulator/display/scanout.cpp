#include "display/scanout.hpp"

namespace rasterlab {

Scanout::Scanout(const MachineConfig& config, const DisplaySources& sources,
                 const FrameBuffer& memory)
    : config_(config), sources_(sources), memory_(memory), tables_(config) {}

void Scanout::start_output(OutputLevel level) {
    if (level == OutputLevel::timing || output_) return;
    output_ = std::make_unique<VideoOutput>(config_, sources_, memory_, tables_, frame_,
                                            level == OutputLevel::signal);
    advance(frame_start());
}

void Scanout::advance(Instant time) {
    sources_.for_each_layer([&](Fetch& fetch) { fetch.advance(time); });
    if (output_) output_->advance(frame_, time - frame_start());
}

void Scanout::end_frame() {
    sources_.for_each_layer([&](Fetch& fetch) { underflow_pixels_ += fetch.end_frame(frame_); });
    if (sources_.sprites != nullptr) underflow_pixels_ += sources_.sprites->end_frame(frame_);
    ++frame_;
    if (output_) output_->begin_frame();
}

void Scanout::write_table(Instant time, Pixel window, Pixel index, DacCodes codes) {
    advance(time);
    tables_.write(window, index, codes);
}

void Scanout::set_scroll(Instant time, int layer, Point origin) {
    const auto set = [&](Fetch* fetch) {
        if (fetch == nullptr) return;
        fetch->advance(time);
        fetch->set_scroll(origin);
    };
    const bool of_picture = layer == 0 || layer == window_layer;
    set(sources_.layers[of_picture ? 0 : to_size(layer)]);
    if (of_picture) set(sources_.layers[window_layer]);
}

std::optional<std::int64_t> Scanout::fifo_least_words() const {
    std::optional<std::int64_t> least;
    sources_.for_each_layer([&](const Fetch& fetch) {
        if (const auto words = fetch.fifo_least_words())
            least = std::min(*words, least.value_or(*words));
    });
    return least;
}

void Scanout::for_each_underflow(std::int64_t frame,
                                 const std::function<void(int, int, int)>& visit) const {
    sources_.for_each_layer([&](const Fetch& fetch) { fetch.for_each_underflow(frame, visit); });
    if (sources_.sprites != nullptr) sources_.sprites->for_each_underflow(frame, visit);
}

}  // namespace rasterlab
