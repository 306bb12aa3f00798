#include "engines/engine_port.hpp"

namespace rasterlab {
namespace {

/// A user's instruction that never ends must be stoppable, so it is handed on in parts.
constexpr std::int64_t most_spans_in_primitive = 1 << 20;

Point spacing_of(const RasterizerConfig& config) {
    if (config.partition == Partition::interleaved) return {config.engines_x, config.engines_y};
    if (config.partition == Partition::regions && config.lock_step)
        return {config.region_width, config.region_height};
    return {1, 1};
}

Point largest_layer_of(const MachineConfig& config) {
    const WordLayout all = WordLayout::of_scratch(config);
    return {all.width(), all.rows()};
}

bool covers_no_pixel(const SpanWrite& span) {
    return span.coverage != nullptr &&
           std::count(span.coverage, span.coverage + span.width, 0) == span.width;
}

/// Of `count` pixels from the span's `first`, `step` apart.
int covered_pixels(const SpanWrite& span, int first, int count, int step) {
    int covered = count;
    for (int i = 0; span.coverage != nullptr && i < count; ++i)
        covered -= span.coverage[first + i * step] == 0 ? 1 : 0;
    return covered;
}

Rect united(Rect a, Rect b) {
    if (a.empty()) return b;
    const Point corner{std::min(a.x, b.x), std::min(a.y, b.y)};
    return {corner.x, corner.y, std::max(a.right(), b.right()) - corner.x,
            std::max(a.bottom(), b.bottom()) - corner.y};
}

}  // namespace

EnginePort::EnginePort(const MachineConfig& config, EngineMemory banks,
                       const DisplaySources& sources, FrameBuffer& memory, Timeline& timeline)
    : DrawingPort(config, memory, timeline),
      keys_(config.rasterizer),
      sort_price_(config.processor.time_for(Step::sort_step)),
      bucket_price_(config.processor.time_for(Step::bucket_entry)),
      sources_(sources),
      size_(largest_layer_of(config)),
      spacing_(spacing_of(keys_)),
      regions_across_(static_cast<int>(ceil_div(size_.x, keys_.region_width))),
      // An array on a region has a word for that alone, which it shares with no other region.
      writer_(config, map_,
              keys_.partition == Partition::regions && keys_.lock_step ? size_ : spacing_,
              timeline.totals),
      pool_(config, banks),
      edges_(keys_.fifo, pool_),
      thinned_coverage_(to_size(size_.x)) {
    if (keys_.lock_step && keys_.partition != Partition::primitives)
        tiles_.emplace(size_, spacing_);
    if (keys_.partition == Partition::regions) {
        dealt_.jobs.resize(to_size(regions_across_ * ceil_div(size_.y, keys_.region_height)));
    } else {
        dealt_.jobs.resize(keys_.partition == Partition::interleaved ? to_size(pool_.size()) : 1);
    }
}

/// A primitive stays in one layer.
void EnginePort::select_layer(int layer) {
    end_primitive({}, PrimitiveKind::other);
    DrawingPort::select_layer(layer);
    writer_.select_layer(layer);
}

int EnginePort::region_of(Point pixel) const {
    return static_cast<int>(pixel.y / region_height_ * regions_across_ + pixel.x / region_width_);
}

EngineJob& EnginePort::job(int number) {
    EngineJob& own = dealt_.jobs[to_size(number)];
    if (!std::exchange(own.is_begun, true)) dealt_.begun.push_back(number);
    return own;
}

EngineJob& EnginePort::job_at(Point pixel) {
    if (keys_.partition == Partition::regions) return job(region_of(pixel));
    if (dealt_.jobs.size() == 1) return job(0);
    return job(pixel.y % spacing_.y * spacing_.x + pixel.x % spacing_.x);
}

template <typename Visit>
void EnginePort::for_each_share(Point start, int width, const Visit& visit) {
    if (keys_.partition == Partition::regions) {
        int region = region_of(start);
        int room = keys_.region_width - static_cast<int>(start.x % region_width_);
        for (int first = 0; first < width; first += std::exchange(room, keys_.region_width))
            visit(job(region++), first, std::min(room, width - first), 1);
        return;
    }
    // This numbers the engines as `job_at` does, without dividing for each.
    const int across = spacing_.x;
    const int row = start.y % spacing_.y * across;
    const int each = width / across;
    const int with_one_more = width % across;
    for (int first = 0, column = start.x % across; first < std::min(width, across); ++first) {
        visit(job(row + column), first, each + (first < with_one_more ? 1 : 0), across);
        column = column + 1 == across ? 0 : column + 1;
    }
}

void EnginePort::work_before(Duration work, int /*row*/) {
    if (primitive_.spans >= most_spans_in_primitive) end_primitive({}, PrimitiveKind::other);
    (primitive_.spans == 0 ? primitive_.set_up : primitive_.edge_work) += work;
}

void EnginePort::note_span(Point start, int width) {
    if (primitive_.spans++ == 0) {
        timeline_.reach(timeline_.now);
        advance(timeline_.now);
    }
    primitive_.box = united(primitive_.box, {start.x, start.y, width, 1});
    if (keys_.partition == Partition::regions)
        job_at(start).work += std::exchange(primitive_.edge_work, {});
}

void EnginePort::deal_out(const SpanWrite& span, Direction direction) {
    const bool draws = direction == Direction::write && span.surface == Surface::picture;
    if (tiles_) {
        tiles_->note(span, direction);
        if (draws) count_pixels(span);
    } else {
        deal_out_shares(span, direction, draws);
    }
}

[[gnu::noinline, gnu::flatten]] void EnginePort::deal_out_shares(const SpanWrite& span,
                                                                 Direction direction, bool draws) {
    const int row = span.start.y / spacing_.y;
    for_each_share(span.start, span.width, [&](EngineJob& own, int first, int count, int step) {
        SpanWrite share = span;
        share.start = {(span.start.x + first) / spacing_.x, row};
        share.width = count;
        if (span.coverage != nullptr) {
            for (int i = 0; i < count; ++i)
                thinned_coverage_[to_size(i)] = span.coverage[first + i * step];
            share.coverage = thinned_coverage_.data();
        }
        add_to(own, share, direction);
        if (draws) own.drawn.pixels += covered_pixels(span, first, count, step);
    });
}

void EnginePort::count_pixels(const SpanWrite& span) {
    const auto count_for = [&](EngineJob& own, int first, int count, int step) {
        own.drawn.pixels += covered_pixels(span, first, count, step);
    };
    if (dealt_.jobs.size() == 1) {
        count_for(job(0), 0, span.width, 1);
    } else {
        for_each_share(span.start, span.width, count_for);
    }
}

void EnginePort::commit(const SpanWrite& span) {
    AccessRules& rules = rules_.of(span.surface);
    rules.prepare(span.paint);
    if (rules.slices().empty() || covers_no_pixel(span)) return;
    deal_out(span, Direction::write);
    if (is_shown(span.surface))
        sources_.layers[to_size(memory_.selected())]->before_change(span.start.y, timeline_.now);
    const AccessRules::Slice slices = rules.all_slices();
    const WordRun whole{slices};
    const int right = span.start.x + span.width;
    // A line that was fetched at this very instant must see that it has changed since.
    store(span, whole, span.start.x, right, timeline_.now + Duration{1});
    if (observer_ == nullptr) return;
    AccessRun access{timeline_.now, timeline_.now, 0, 1, true};
    access.engine = keys_.partition == Partition::primitives ? next_in_turn_ : -1;
    report(access, span, whole, span.start.x, right);
}

[[gnu::flatten]] void EnginePort::write_span(const SpanWrite& span) {
    note_span(span.start, span.width);
    commit(span);
}

/// The processor waits for the data, and so for all before it. Window IDs are for the engines
/// alone.
void EnginePort::read_words(const SpanWrite& span) {
    note_span(span.start, span.width);
    deal_out(span, Direction::read);
    if (span.surface != Surface::windows) drain();
}

/// In lock step, a visit reads the texels of the first pixel that comes to its tile. A pixel cache
/// reads them all.
void EnginePort::deal_out_shading(const FragmentSpan& fragments) {
    const int y = fragments.start.y;
    const auto read = [&](const TexelRead& texel) {
        writer_.add_words(job_at({texel.x, y}), map_.first_texture_word() + texel.address,
                          fragments.texel_words, Direction::read);
    };
    if (!tiles_) {
        for_each_share(fragments.start, fragments.width,
                       [&](EngineJob& own, int /*first*/, int count, int /*step*/) {
                           own.work += count * fragments.shading;
                       });
        std::ranges::for_each(fragments.texels, read);
        return;
    }
    if (has_cache_) std::ranges::for_each(fragments.texels, read);
    auto texel = fragments.texels.begin();
    for (int x = fragments.start.x, end = 0; x < fragments.start.x + fragments.width; x = end) {
        end = (x / spacing_.x + 1) * spacing_.x;
        if (has_cache_) {
            tiles_->add_pixel_time(
                tiles_->tile_of({x, y}),
                (std::min(end, fragments.start.x + fragments.width) - x) * fragments.shading);
            continue;
        }
        const bool is_first = tiles_->note_shading(tiles_->tile_of({x, y}));
        if (is_first) job_at({x, y}).work += fragments.shading;
        for (const auto own = texel; texel != fragments.texels.end() && texel->x < end; ++texel) {
            if (is_first && texel->x == own->x) read(*texel);
        }
    }
}

void EnginePort::write_fragments(const FragmentSpan& fragments) {
    note_span(fragments.start, fragments.width);
    primitive_.fragments += fragments.width;
    if (fragments.reads_depth) deal_out(fragments.depth_read(), Direction::read);
    deal_out_shading(fragments);
    if (const SpanWrite color = fragments.color_read(); color.width > 0)
        deal_out(color, Direction::read);
    if (fragments.color.width == 0) return;
    if (fragments.depths != nullptr) commit(fragments.depth_write());
    commit(fragments.color);
}

}  // namespace rasterlab
