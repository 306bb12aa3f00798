#include "measure/measurement.hpp"

#include <fmt/format.h>

#include "measure/video_meter.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

VideoHints hints_of(const Description& machine, const VcdHeader& header) {
    const MachineConfig& given = machine.draft();
    VideoHints hints;
    if (machine.is_given(find_key("video.mode"))) hints.mode = given.timing;
    hints.pixel_clock_hz =
        given.video.pixel_clock_mhz > 0 ? given.video.pixel_clock_mhz * 1e6 : header.pixel_clock_hz;
    hints.has_timescale = header.femtoseconds != 0;
    return hints;
}

class FrameKeeper {
public:
    FrameKeeper(MeasuredVideo& video, const MeasureRequest& request)
        : video_(&video), request_(&request) {}

    void operator()(MeasuredFrame frame) {
        if (request_->on_frame) request_->on_frame(frame);
        const Point totals{frame.timing.horizontal.total(), frame.timing.vertical.total()};
        if (std::exchange(totals_, totals) != totals && video_->frames > 0)
            ++video_->frames_with_other_totals;
        if (request_->frame.value_or(video_->frames) == video_->frames) {
            video_->frame = std::move(frame);
            video_->number = video_->frames;
        }
        ++video_->frames;
    }

private:
    MeasuredVideo* video_;
    const MeasureRequest* request_;
    Point totals_;
};

}  // namespace

Measurement::Measurement(DumpStream stream, const std::string& file_name,
                         const MeasureRequest& request) {
    DumpWords words(std::move(stream), file_name);
    const VcdHeader header(words,
                           [&](std::string_view name) { return request.pins.may_be_pin(name); });
    const Pins found(header, request.pins, file_name);
    pins = found.found;
    const auto warn = [&](const std::string& message) {
        warnings.push_back({{file_name}, message, true});
    };
    for (const std::string& message : found.warnings) warn(message);

    VcdChanges changes(words, header);
    MeasuredVideo frames;
    std::unique_ptr<VideoMeter> video_meter;
    std::unique_ptr<SdramMeter> sdram_meter;
    if (found.has_video())
        video_meter =
            std::make_unique<VideoMeter>(found, changes, hints_of(request.machine, header),
                                         header.frame_period, FrameKeeper(frames, request));
    if (found.has_sdram())
        sdram_meter =
            std::make_unique<SdramMeter>(found, changes, request.machine, header.femtoseconds != 0);
    try {
        while (changes.step()) {
            if (video_meter) video_meter->look(changes.time());
            if (sdram_meter) sdram_meter->look(changes.time());
        }
        end = changes.time();
        if (video_meter) video_meter->finish(end);
        if (sdram_meter) sdram = sdram_meter->finish(end);
    } catch (const InputError& error) {
        throw error.at(words.place());
    }

    if (changes.is_cut_short())
        warnings.push_back(
            {words.place(), "the dump is cut short here; all before is measured", true});
    if (sdram_meter && !sdram)
        warn("the SDRAM's pins give no commands; check its clock, cke and cs");
    if (sdram && !sdram->has_real_time && !request.machine.is_given(find_key("memory.clock_mhz")))
        warn(fmt::format(
            "the dump's times are not real ones, so the SDRAM's clock is taken to be {:g} MHz; "
            "give it with --set memory.clock_mhz=N",
            sdram->chip.clock_mhz));
    if (!video_meter) return;
    if (frames.frames == 0) frames.trouble = video_meter->trouble();
    if (video_meter->has_left_a_part() && !changes.is_cut_short())
        warn("the dump ends within a frame, which is left out");
    if (video_meter->first_lost_sync() != never)
        warn(fmt::format("a sync or de is x or z at {} ns, so that frame is left out",
                         in_ns(video_meter->first_lost_sync().time_since_epoch())));
    const MachineConfig& given = request.machine.draft();
    if (frames.frame && request.machine.is_given(find_key("video.mode")) &&
        std::abs(frames.frame->timing.width() - given.timing.width()) > given.timing.width() / 50)
        warn(fmt::format("the pins do not fit the mode that was given, {}",
                         short_name(given.timing)));
    if (frames.frame && !frames.frame->has_real_time && given.video.pixel_clock_mhz == 0)
        warn(fmt::format(
            "the dump's times are not real ones, so the pixel clock is taken to be {:g} MHz; "
            "give it with --set video.pixel_clock_mhz=N",
            frames.frame->timing.pixel_clock.mhz()));
    video = std::move(frames);
}

std::string measured_machine_file(Description machine, const Measurement& measurement) {
    std::string notes = "# Written by 'rasterlab measure'.\n";
    if (measurement.video && measurement.video->frame) {
        const VideoTiming& timing = measurement.video->frame->timing;
        check_timing(timing);
        for (const char* key : {"video.pixel_clock_mhz", "video.refresh_hz", "video.interlace"})
            machine.set(find_key(key), find_key(key).initial);
        machine.set(find_key("video.mode"), mode_text(timing));
    }
    for (const MeasuredKey& key :
         measurement.sdram ? measurement.sdram->keys : std::vector<MeasuredKey>{}) {
        machine.set(find_key(key.name), key.value);
        if (!key.not_measured.empty())
            notes += fmt::format("# {} is not measured: {}.\n", key.name, key.not_measured);
    }
    return notes + '\n' + to_machine_file(machine.resolve());
}

}  // namespace rasterlab
