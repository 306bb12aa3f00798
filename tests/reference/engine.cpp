#include "reference/engine.hpp"

#include "reference/word_accesses.hpp"

namespace rasterlab::reference {

void Job::add_pass(const Pass& pass, int y, bool writes) {
    if (pass.xs.empty()) return;
    const Wiring& whole = scene_.banks[pass.bank].wiring();
    const Wiring wiring(config_.memory, static_cast<int>(ceil_div(whole.width, pitch_)),
                        whole.planes, whole.layout);
    const int left = pass.xs.front();
    std::vector<std::uint8_t> coverage(to_size(pass.xs.back() - left + 1));
    for (const int x : pass.xs) coverage[to_size(x - left)] = 1;
    SpanWrite span{.start = {left, y}, .width = int_size(coverage), .paint = pass.paint};
    if (!pass.is_solid || coverage.size() != pass.xs.size()) span.coverage = coverage.data();

    for (int stream = 0; stream < wiring.streams(); ++stream) {
        for (const Transfer& transfer :
             LineAccess{config_, addresses_, wiring, pass.bank, stream}.transfers(span, writes)) {
            Burst read = transfer.burst;
            read.writes = false;
            if (transfer.needs_read) add_burst(read);
            add_burst(transfer.burst);
        }
    }
}

void Job::add_burst(const Burst& burst) {
    bursts.push_back(burst);
    (burst.writes ? totals_.writes : totals_.reads) += burst.words;
}

void Job::add_words(const Burst& first, int words) {
    for (const Burst& burst : addresses_.cut(first, words, longest_drawing_burst(config_)))
        add_burst(burst);
}

void Job::add(const Stroke& stroke) {
    add_pass(stroke.passes[Stroke::window_read], stroke.y, false);
    add_pass(stroke.passes[Stroke::depth_read], stroke.y, false);
    for (const TexelRead& texel : stroke.texels)
        add_words(addresses_.texture_word(texel.address), stroke.texel_words);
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

void Engine::give(const Job& job, Instant time) {
    queue.enter();
    jobs_.emplace_back(job, time);
    if (jobs_.size() == 1) begin();
    pass_finished_jobs();
}

void Engine::begin() {
    last_end = started_ = std::max(jobs_.front().second, free_from_);
    queue.leave_at(started_);
}

void Engine::pass_finished_jobs() {
    while (!jobs_.empty() && jobs_.front().first.bursts.empty()) {
        free_from_ = std::max(last_end, started_ + jobs_.front().first.steps);
        busy += free_from_ - started_;
        jobs_.pop_front();
        if (!jobs_.empty()) begin();
    }
}

void Engine::take(Instant /*grant*/, const Served& served) {
    std::deque<Burst>& bursts = jobs_.front().first.bursts;
    bursts.front().column += int_size(served.arrivals);
    bursts.front().words -= int_size(served.arrivals);
    if (bursts.front().words == 0) bursts.pop_front();
    last_end = served.end;
    pass_finished_jobs();
}

}  // namespace rasterlab::reference
