#include "controller/controller.hpp"

#include <limits>
#include <numeric>

namespace rasterlab {

Controller::Controller(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
                       DisplayClient& display)
    : rules_(rules),
      display_(display),
      arbitration_(config.memory.arbitration),
      keeps_to_plan_(config.display_follows_plan()),
      host_goes_first_(config.host.before_drawing && arbitration_ != Arbitration::round_robin),
      longest_burst_(arbitration_ == Arbitration::slots ? 1 : Device::longest_burst(config.memory)),
      device_(config.memory, Instant{rules.origin()}),
      host_(config, map.host_region()),
      now_(rules.origin()),
      refresh_due_(rules.refreshes > 0 ? Instant{rules.refresh_request(0)} : never) {
    if (arbitration_ == Arbitration::slots) slots_.emplace(config, rules);
}

Instant Controller::wants_at(BusOwner guest) const {
    if (guest == BusOwner::host) return host_is_blocked_ ? never : host_.wants_at();
    return drawing_is_blocked_ ? never : drawing_asked_;
}

/// The host and drawing take turns. `idle` if neither waits.
BusOwner Controller::next_guest(Instant now) const {
    const bool host = wants_at(BusOwner::host) <= now;
    if (wants_at(BusOwner::drawing) > now) return host ? BusOwner::host : BusOwner::idle;
    return host && (host_goes_first_ || last_in_turn_ != BusOwner::host) ? BusOwner::host
                                                                         : BusOwner::drawing;
}

Controller::Decision Controller::next_decision() const {
    if (slots_) return next_between_slots();
    const Instant first_wish = std::min(
        {refresh_due_, display_.wants_at(), wants_at(BusOwner::host), wants_at(BusOwner::drawing)});
    const Instant free = std::max(now_, device_.ready());
    const Instant now = first_wish <= free ? free : device_.next_edge(first_wish);
    if (refresh_due_ <= now) return {now, BusOwner::refresh};
    const BusOwner guest = next_guest(now);
    if (display_.wants_at() > now) return {now, guest};
    // Round-robin goes display, host, drawing.
    const bool guest_is_next =
        arbitration_ == Arbitration::round_robin &&
        (last_in_turn_ == BusOwner::scanout
             ? guest != BusOwner::idle
             : last_in_turn_ == BusOwner::host && guest == BusOwner::drawing);
    return {now, guest_is_next ? guest : BusOwner::scanout};
}

Controller::Decision Controller::next_between_slots() const {
    const Instant free = std::max(now_, device_.ready());
    const int streams = rules_.shape.streams;
    Decision next{
        slots_->next_gap(std::max(free, display_.wants_at()), rules_.timing.time(streams, streams)),
        BusOwner::scanout};
    if (refresh_due_ <= next.time) {
        const Instant gap =
            slots_->next_gap(std::max(free, refresh_due_), rules_.timing.full_cycle());
        if (gap <= next.time) next = {gap, BusOwner::refresh};
    }
    if (const Instant asked = std::min(host_.wants_at(), drawing_asked_); asked < next.time) {
        const Instant slot = slots_->next_slot(std::max(free, asked));
        if (slot < next.time) next = {slot, next_guest(slot)};
    }
    return next;
}

[[gnu::flatten]] std::optional<Controller::Granted> Controller::advance(Instant time) {
    for (Decision next = next_decision(); next.time < time; next = next_decision()) {
        now_ = next.time;
        std::erase_if(latest_, [&](const Stretch& stretch) { return stretch.until <= now_; });
        if (next.owner == BusOwner::refresh) {
            grant_refresh();
        } else if (next.owner == BusOwner::scanout) {
            grant_display();
        } else if (const auto granted = grant_guest(next.owner);
                   granted && next.owner == BusOwner::drawing) {
            return granted;
        }
    }
    return std::nullopt;
}

void Controller::ask_for_drawing(Access access, Instant time) {
    drawing_.address = access.address;  // singly: a copy of the whole waits for the caller's stores
    drawing_.words = access.words;
    drawing_.direction = access.direction;
    drawing_asked_ = time;
    drawing_is_blocked_ = false;
    waits_ = {};
    waited_ = {};
    for (const Stretch& stretch : latest_) note_wait(stretch);
}

/// Under `steal`: the most words that end before the display or refresh asks.
[[gnu::noinline]] int Controller::words_that_fit(Access access) const {
    const Instant limit = std::min(display_.wants_at(), refresh_due_);
    int fit = 0;
    for (int too_many = access.words + 1; too_many - fit > 1;
         access.words = std::midpoint(fit, too_many)) {
        const Service trial = device_.try_out(access, now_);
        (std::max(trial.words.end, trial.until) <= limit ? fit : too_many) = access.words;
    }
    return fit;
}

std::optional<Controller::Granted> Controller::grant_guest(BusOwner guest) {
    const bool is_host = guest == BusOwner::host;
    Access access = is_host ? host_.wanted() : drawing_;
    access.words = std::min(access.words, longest_burst_);
    access.alone = slots_.has_value();
    if (arbitration_ == Arbitration::steal) access.words = words_that_fit(access);
    if (access.words == 0) {
        (is_host ? host_is_blocked_ : drawing_is_blocked_) = true;
        return std::nullopt;
    }
    last_in_turn_ = guest;
    const Instant asked = is_host ? never : std::exchange(drawing_asked_, never);
    const Service service = serve(guest, access);
    if (is_host) {
        host_.take(access.words, now_, service.words.end);
    } else if (counts_idle_waits()) {
        waits_.scanout += service.start - device_.next_edge(asked) - waited_;
    }
    return Granted{access.words, service};
}

void Controller::grant_display() {
    int most_words = std::numeric_limits<int>::max();
    if (slots_) {
        const Duration room = (slots_->next_slot(now_) - now_) / rules_.shape.streams;
        most_words = 1 + static_cast<int>(std::min<std::int64_t>(
                             rules_.shape.burst_words,
                             rules_.timing.cycles_within(room - rules_.timing.full_cycle(), true)));
    }
    if (arbitration_ == Arbitration::round_robin) last_in_turn_ = BusOwner::scanout;
    host_is_blocked_ = drawing_is_blocked_ = false;
    display_.take_turn(now_, most_words, *this);
}

[[gnu::flatten]] Service Controller::read_for_display(Access access) {
    now_ = std::max(now_, device_.ready());
    return serve(BusOwner::scanout, access);
}

void Controller::grant_refresh() {
    const std::int64_t frame = refreshes_done_++ / rules_.refreshes;
    refresh_due_ = rules_.beam.frame_start(refreshes_done_ / rules_.refreshes) +
                   rules_.refresh_request(refreshes_done_ % rules_.refreshes);
    host_is_blocked_ = drawing_is_blocked_ = false;
    // As in the plan, a refresh that is left over does not disturb the next frame.
    if (keeps_to_plan_ &&
        now_ + rules_.cycle > rules_.beam.frame_start(frame + 1) + rules_.origin())
        return;
    account(BusOwner::refresh, {.words = 0}, device_.refresh(now_, log()));
}

Service Controller::serve(BusOwner owner, Access access) {
    const Service service = device_.serve(access, now_, log());
    ++bursts_.bursts;
    bursts_.row_misses += service.row_miss ? 1 : 0;
    bursts_.use += service.use;
    host_is_blocked_ = drawing_is_blocked_ = false;
    account(owner, access, service);
    return service;
}

CommandLog* Controller::log() {
    return watcher_ != nullptr && watcher_->wants_commands() ? &commands_ : nullptr;
}

void Controller::account(BusOwner owner, Access access, const Service& service) {
    latest_.push_back({service.start, service.until, owner});
    granted_time_.of(owner) +=
        std::max(service.until, Instant{}) - std::max(service.start, Instant{});
    note_wait(latest_.back());
    if (watcher_ == nullptr) return;
    watcher_->on_burst(owner, access, service);
    for (const IssuedCommand& command : commands_) watcher_->on_command(owner, command);
    commands_.clear();
}

void Controller::note_wait(const Stretch& stretch) {
    if (stretch.until <= drawing_asked_) return;
    const Duration time = stretch.until - std::max(stretch.start, drawing_asked_);
    if (counts_idle_waits())
        waited_ += stretch.until - std::max(stretch.start, device_.next_edge(drawing_asked_));
    if (stretch.owner == BusOwner::scanout) waits_.scanout += time;
    if (stretch.owner == BusOwner::refresh) waits_.refresh += time;
    if (stretch.owner == BusOwner::host) waits_.host += time;
}

BusTime Controller::bus_time(Instant time) const {
    BusTime bus = granted_time_;
    for (const Stretch& stretch : latest_)
        bus.of(stretch.owner) -= std::max(stretch.until, time) - std::max(stretch.start, time);
    // What lies between slots is the display's, used or not.
    if (slots_)
        bus.scanout = time.time_since_epoch() -
                      rules_.beam.frame_at(time) * slots_->time_in_frame() - bus.refresh;
    bus.idle = time.time_since_epoch() - bus.total();
    return bus;
}

}  // namespace rasterlab
