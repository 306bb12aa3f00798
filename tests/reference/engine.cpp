#include "reference/engine.hpp"

#include "reference/word_accesses.hpp"

namespace rasterlab::reference {

void Job::add_pass(const Pass& pass, int y, bool writes) {
    if (pass.xs.empty()) return;
    const Wiring& whole = scene_.banks[pass.bank].wiring();
    const Wiring wiring(memory_, static_cast<int>(ceil_div(whole.width, pitch_)), whole.planes,
                        whole.layout);
    const int left = pass.xs.front();
    std::vector<std::uint8_t> coverage(to_size(pass.xs.back() - left + 1));
    for (const int x : pass.xs) coverage[to_size(x - left)] = 1;
    SpanWrite span{.start = {left, y}, .width = int_size(coverage), .paint = pass.paint};
    if (!pass.is_solid || coverage.size() != pass.xs.size()) span.coverage = coverage.data();

    for (int stream = 0; stream < wiring.streams(); ++stream) {
        const auto add_cycle = [&](int word, std::int64_t& counter) {
            cycles.push_back({static_cast<int>(pass.bank), stream, y, word / memory_.row_words});
            ++counter;
        };
        if (!writes) {
            for (const int word : reads_of(memory_, wiring, span, stream))
                add_cycle(word, totals_.reads);
            continue;
        }
        for (const WordAccess& access : writes_of(memory_, wiring, span, stream)) {
            if (access.needs_read) add_cycle(access.word, totals_.reads);
            add_cycle(access.word, totals_.writes);
        }
    }
}

void Job::add(const Stroke& stroke) {
    add_pass(stroke.passes[Stroke::depth_read], stroke.y, false);
    for (const TexelRead& texel : stroke.texels) {
        for (int word = 0; word < stroke.texel_words; ++word)
            cycles.push_back(Port::texture_row(memory_, texel.address + word));
        totals_.reads += stroke.texel_words;
    }
    for (std::size_t kind = Stroke::scratch_read; kind < Stroke::kinds; ++kind)
        add_pass(stroke.passes[kind], stroke.y, kind >= Stroke::depth_write);
    steps += std::ssize(stroke.xs) * stroke.shading.value_or(Duration{});
}

void Job::add(const TileVisits& visits) {
    add(visits.texels);
    for (const auto& [y, row] : visits.rows) {
        for (std::size_t kind = 0; kind < Stroke::kinds; ++kind) {
            const Pass& all = row.passes[kind];
            Pass stretch{all.bank, all.paint, all.is_solid};
            for (const int x : all.xs) {
                stretch.xs.push_back(x);
                if (std::ranges::binary_search(all.xs, x + 1)) continue;
                add_pass(stretch, row.y, kind >= Stroke::depth_write);
                stretch.xs.clear();
            }
        }
    }
    steps += visits.shading;
}

void Job::add_texture_writes(std::int64_t address, std::int64_t words) {
    for (std::int64_t word = 0; word < words; ++word)
        cycles.push_back(Port::texture_row(memory_, address + word));
    totals_.writes += words;
}

void Engine::take(const Job& job, Instant given) {
    const Instant start = std::max(given, free_from);
    queue.leave_at(start);
    Instant end = start;
    for (const Port::Row& row : job.cycles) {
        const std::optional<Port::Cycle> cycle = port.access(end, row);
        if (!cycle) throw Starved{};
        end = cycle->end;
    }
    free_from = std::max(end, start + job.steps);
    busy += free_from - start;
}

}  // namespace rasterlab::reference
