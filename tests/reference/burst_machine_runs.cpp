// Drawing in a picture that is stored as runs.
#include "reference/burst_machine.hpp"
#include "reference/runs.hpp"

namespace rasterlab::reference {
namespace {

int runs_in_row(const WordMemory& bank, int y, const LineFormat& format) {
    std::vector<Pixel> pixels(to_size(bank.wiring().width));
    for (int x = 0; x < int_size(pixels); ++x) pixels[to_size(x)] = bank.pixel({x, y});
    return int_size(runs_of(pixels, format));
}

}  // namespace

bool BurstMachine::holds_runs(Surface surface) const {
    return surface == Surface::picture && config_.layer(selected_).kind == LayerKind::runs;
}

void BurstMachine::read_runs(const SpanWrite& span) {
    const LineFormat format(config_, 0);
    const std::size_t bank = bank_of(span.surface);
    if ((span.paint.planes & low_bits(format.layer.planes)) == 0) return;
    move_words(Step::read_word, bus_.addresses.at(bank, 0, span.start.y, 0),
               format.words_for(runs_in_row(scene_.banks[bank], span.start.y, format)), [] {});
}

void BurstMachine::rewrite_runs(const SpanWrite& span) {
    const LineFormat format(config_, 0);
    const std::size_t bank = bank_of(span.surface);
    const Pixel all_planes = low_bits(format.layer.planes);
    if ((span.paint.planes & all_planes) == 0) return;
    const bool replaces_row = span.width == format.layer.width && span.coverage == nullptr &&
                              (span.paint.planes & all_planes) == all_planes &&
                              !depends_on_destination(span.paint.op);
    if (!replaces_row) read_runs(span);

    WordMemory changed = scene_.banks[bank];
    for (int x = 0; x < format.layer.width; ++x) changed.paint_pixel(span, x, span.start.y);
    const int runs = runs_in_row(changed, span.start.y, format);
    spend(runs * config_.processor.time_for(Step::encode_run));
    Burst first = bus_.addresses.at(bank, 0, span.start.y, 0);
    first.writes = true;
    move_words(Step::store_word, first, format.words_for(runs), [&] {
        note_landing(span);
        scene_.banks[bank] = changed;
    });
}

}  // namespace rasterlab::reference
