#include "controller/controller.hpp"

#include <algorithm>
#include <numeric>

namespace rasterlab {
namespace {

/// The most words of `access` that are over by `limit`.
int words_that_fit(const Device& device, Access access, Instant now, Instant limit) {
    int fit = 0;
    for (int too_many = access.words + 1; too_many - fit > 1;
         access.words = std::midpoint(fit, too_many)) {
        (device.end_of(access, now) <= limit ? fit : too_many) = access.words;
    }
    return fit;
}

Grant grant_of(const Service& service, int words) {
    return {service.start, service.words.end, words, !service.row_miss, service.until};
}

}  // namespace

Controller::Controller(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
                       DisplayClient& display, int banks)
    : rules_(rules),
      display_(display),
      policy_(Policy::of(config, rules)),
      picks_(*policy_),
      guests_keep_clear_(config.memory.rule().sharing != Sharing::waiting),
      keeps_time_(policy_->keeps_time() && !config.framebuffer.split_banks),
      makes_snow_(config.makes_snow()),
      draws_in_cycles_(config.draws_in_cycles()),
      display_is_steady_(config.display_is_steady()),
      display_shows_in_banks_(!config.framebuffer.split_banks && !rules.interleaved),
      most_streams_(config.most_streams()),
      longest_burst_(Device::longest_burst(config.memory)),
      has_one_bank_(banks == 1),
      turn_start_(rules.origin()),
      last_guest_ends_(rules.origin()),
      host_(config, map.host_region()),
      host_tries_at_(host_.wants_at()),
      refresh_due_(rules.refreshes > 0 ? Instant{rules.refresh_request(0)} : never),
      last_refresh_ends_(rules.origin()) {
    const Instant start{rules.origin()};
    banks_.assign(to_size(banks),
                  {Device(config.memory, start),
                   Ledger(keeps_time_ ? policy_.get() : nullptr, makes_snow_), start, start});
    for (Bank& bank : banks_) bank.service.words.end = start;
    if (config.framebuffer.split_banks || config.memory.rule().needs_fixed_cycle()) {
        const MemoryConfig own = policy_->display_memory(config.memory);
        lane_.emplace(own, start);
        refresh_uses_lane_ = own.refresh_interval != Duration::zero();
    }
    set_watcher(nullptr);
}

void Controller::set_watcher(BusWatcher* watcher) {
    watcher_ = watcher;
    const SdramDevice* sdram = banks_.front().device.sdram();
    is_usual_ = has_one_bank_ && sdram != nullptr && sdram->is_ideal() && !guests_keep_clear_ &&
                !lane_ && watcher == nullptr;
}

template <bool usual>
const Controller::Granted* Controller::advance_as(Instant time) {
    for (;;) {
        if (!usual && display_is_steady_) drop_what_is_late();
        Decision next = decision_in<usual>(banks_.front());
        if (!usual && (lane_ || !has_one_bank_)) next = with_other_banks_and_lane(next);
        if (next.time >= time) return nullptr;
        drawing_is_alone_ =
            next.owner == BusOwner::drawing && (usual || (!guests_keep_clear_ && !lane_));
        if (next.owner == BusOwner::refresh) {
            grant_refresh(next.time);
        } else if (next.owner == BusOwner::scanout) {
            grant_display<usual>(next.time);
        } else if (next.owner == BusOwner::host) {
            grant_host<usual>(next.time);
        } else if (grant_drawing<usual>(banks_[next.bank], next.time)) {
            granted_.bank = static_cast<int>(next.bank);
            return &granted_;
        }
    }
}

template const Controller::Granted* Controller::advance_as<true>(Instant);
template const Controller::Granted* Controller::advance_as<false>(Instant);

// Who goes next

/// The first instant from `time` on at which the bank can grant anything.
Instant Controller::first_edge(const Bank& bank, Instant time) {
    if (time <= bank.free) return bank.free;
    // Drawing often asks just as its last burst ends, which is at an edge.
    return time == bank.service.words.end ? time : bank.device.next_edge(time);
}

template <bool usual>
Controller::Decision Controller::decision_in(const Bank& bank) const {
    const Instant refresh = !usual && lane_ ? never : refresh_due_;
    const Instant display = !usual && lane_ ? never : display_.wants_at();
    const auto waiting_at = [&](Instant now) {
        return Policy::Waiting{display <= now, host_tries_at_ <= now, bank.tries_at <= now};
    };
    Instant now = bank.free;
    if (refresh <= now) return {now, BusOwner::refresh};
    BusOwner owner = picks_.of(waiting_at(now), bank.last);
    if (owner != BusOwner::idle) return {now, owner};
    const Instant first = std::min({refresh, display, host_tries_at_, bank.tries_at});
    if (first >= never) return {never, BusOwner::idle};
    now = first_edge(bank, first);
    return {now, refresh <= now ? BusOwner::refresh : picks_.of(waiting_at(now), bank.last)};
}

/// Drawing goes in the first bank that picks it. Any other client waits until no bank does, and
/// then the last bank to decide names the client.
[[gnu::noinline, gnu::flatten]] Controller::Decision Controller::with_other_banks_and_lane(
    Decision next) const {
    for (std::uint32_t bank = 1; bank < banks_.size(); ++bank) {
        const Decision own = decision_in<false>(banks_[bank]);
        const bool draws = own.owner == BusOwner::drawing;
        if (next.owner == BusOwner::drawing ? draws && own.time < next.time
                                            : draws || own.time > next.time)
            next = {own.time, own.owner, bank};
    }
    if (!lane_) return next;
    const Instant turn = display_.wants_at() < next.time ? display_start() : never;
    if (turn < next.time) next = {turn, BusOwner::scanout};
    if (refresh_due_ > next.time) return next;
    const Instant start = refresh_start();
    return start <= next.time ? Decision{start, BusOwner::refresh} : next;
}

Instant Controller::display_free() const {
    if (lane_) return lane_->ready();
    return has_one_bank_ ? banks_.front().free
                         : std::ranges::max_element(banks_, {}, &Bank::free)->free;
}

/// If neither a guest nor refresh holds it up.
Instant Controller::display_start() const {
    const Instant earliest = std::max(display_.wants_at(), display_free());
    return lane_ && earliest < never
               ? policy_->display_start(lane_->next_edge(earliest), most_streams_)
               : earliest;
}

/// If neither a guest nor a further turn of the display holds it up.
Instant Controller::refresh_start() const {
    const Instant earliest =
        std::max(refresh_due_, !lane_ || refresh_uses_lane_ ? display_free() : last_refresh_ends_);
    return lane_ && earliest < never ? policy_->refresh_start(lane_->next_edge(earliest))
                                     : earliest;
}

/// With a steady display, each frame ends on time. A turn or a refresh that could not is dropped as
/// soon as that is certain, so that no guest makes way for it.
[[gnu::noinline, gnu::flatten]] void Controller::drop_what_is_late() {
    while (display_.drop_if_late(display_start())) continue;
    const auto next_frame = [&] {
        return refresh_frame_ + rules_.beam.frame_period() + rules_.origin();
    };
    while (refresh_due_ != never && refresh_start() + rules_.cycle > next_frame()) pass_refresh();
}

// The guests

/// When the display or refresh next needs the banks.
Instant Controller::next_claim() const {
    if (!lane_) return std::min(display_.wants_at(), refresh_due_);
    const Instant refresh = refresh_start();
    if (!display_is_steady_ || !refresh_uses_lane_) return refresh;
    // A turn that goes first puts the refresh off by a cycle at least.
    const Instant turn = display_start();
    return turn < refresh ? std::max(refresh, turn + rules_.cycle) : refresh;
}

/// Words after the first must also be over by `rather_by`.
[[gnu::noinline]] Controller::Room Controller::find_room(Bank& bank, Access access, Instant now,
                                                         Instant rather_by) {
    Instant limit = next_claim();
    Instant retry = never;
    if (keeps_time_) {
        const Interval free = policy_->guest_time(now);
        if (free.start > now) return {0, free.start};
        if (free.start >= bank.busy_until) bank.device.close_row();
        if (free.end <= limit) retry = limit = free.end;
    }
    // The display has closed the row if it read while the bank stood idle.
    if (makes_snow_ && now > bank.busy_until && display_free() > bank.busy_until)
        bank.device.close_row();
    int words = words_that_fit(bank.device, access, now, std::min(limit, rather_by));
    access.words = 1;
    if (words == 0 && rather_by < limit) words = words_that_fit(bank.device, access, now, limit);
    any_guest_is_refused_ |= words == 0 && retry == never;
    return {words, retry};
}

template <bool usual>
bool Controller::grant_drawing(Bank& bank, Instant now) {
    Access& access = bank.wanted;
    if (!usual && guests_keep_clear_) {
        // Each single cycle is a decision, so none may begin once the host has asked.
        const Instant before_host = host_.wants_at() + rules_.timing.cycle(true) - Duration{1};
        const Room room = find_room(bank, access, now,
                                    draws_in_cycles_ ? std::min(bank.until, before_host) : never);
        bank.tries_at = room.retry;
        if (room.words == 0) return false;
        access.words = room.words;
    }
    bank.asked = bank.tries_at = never;
    bank.ledger.end_wait();
    const Service& service = serve<usual>(bank, BusOwner::drawing, access, now);
    if (!usual) run_over_display(service);
    granted_.grant = grant_of(service, access.words);
    return true;
}

template <bool usual>
const Grant* Controller::grant_before(Instant claimed, const Access& access, Instant time) {
    Bank& bank = banks_.front();
    const Instant now = first_edge(bank, time);
    if (claimed <= now) return nullptr;
    granted_.grant = grant_of(serve<usual>(bank, BusOwner::drawing, access, now), access.words);
    return &granted_.grant;
}

template const Grant* Controller::grant_before<true>(Instant, const Access&, Instant);
template const Grant* Controller::grant_before<false>(Instant, const Access&, Instant);

template <bool usual>
void Controller::grant_host(Instant now) {
    Access access{host_.wanted().address, std::min(host_.wanted().words, longest_burst_),
                  host_.wanted().direction};
    for (Bank& bank : std::span(banks_).first(usual ? 0 : banks_.size())) {
        bank.free = now;
        if (!guests_keep_clear_ || access.words == 0) continue;
        const Room room = find_room(bank, access, now, never);
        host_tries_at_ = room.retry;
        access.words = room.words;
    }
    if (access.words == 0) return;
    const Service& service = serve_in_all<usual>(BusOwner::host, access, now);
    if (!usual) run_over_display(service);
    host_.take(access.words, now, service.words.end);
    host_tries_at_ = host_.wants_at();
}

void Controller::run_over_display(const Service& service) {
    if (!makes_snow_) return;
    display_.spoil({service.start, service.until});
    last_guest_ends_ = std::max(last_guest_ends_, service.until);
}

void Controller::let_guests_try_again(Instant now) {
    if (!std::exchange(any_guest_is_refused_, false)) return;
    if (host_tries_at_ == never) host_tries_at_ = std::max(now, host_.wants_at());
    for (Bank& bank : banks_) {
        if (bank.tries_at == never) bank.tries_at = std::max(now, bank.asked);
    }
}

// The display and refresh

template <bool usual>
void Controller::grant_display(Instant now) {
    turn_start_ = now;
    const std::size_t banks_taken = usual ? 1 : banks_.size();
    for (Bank& bank : std::span(banks_).first(!usual && lane_ ? 0 : banks_taken)) {
        bank.free = now;
        bank.last.client = BusOwner::scanout;
    }
    if (!usual) let_guests_try_again(now);
    display_.take_turn(now, *this);
    if (!usual && last_guest_ends_ > now) display_.spoil({now, last_guest_ends_});
}

int Controller::display_words(int streams) const {
    if (!lane_) return longest_burst_;
    const Instant start = policy_->display_start(std::max(turn_start_, lane_->ready()), streams);
    return static_cast<int>(
        std::min<std::int64_t>(longest_burst_, policy_->display_words(start, streams)));
}

[[gnu::flatten]] const Service& Controller::read_for_display(const Access& access) {
    if (!is_usual_) return lane_ ? read_in_lane(access) : read_in_banks(access);
    return serve_in_all<true>(BusOwner::scanout, {access.address, access.words},
                              banks_.front().free);
}

[[gnu::noinline, gnu::flatten]] const Service& Controller::read_in_banks(const Access& access) {
    return serve_in_all<false>(BusOwner::scanout, access, display_free());
}

[[gnu::noinline]] const Service& Controller::read_in_lane(const Access& access) {
    const Instant start = policy_->display_start(std::max(turn_start_, lane_->ready()), 1);
    const Service& service = lane_service_;
    policy_->read_for_display(*lane_, access, start, lane_service_);
    for (Bank& bank : std::span(banks_).first(display_shows_in_banks_ ? banks_.size() : 0))
        account(bank, BusOwner::scanout, access, service, turn_start_);
    return service;
}

void Controller::pass_refresh() {
    if (++refresh_number_ == rules_.refreshes) {
        refresh_number_ = 0;
        refresh_frame_ += rules_.beam.frame_period();
    }
    refresh_due_ = refresh_frame_ + rules_.refresh_request(refresh_number_);
}

[[gnu::noinline]] void Controller::grant_refresh(Instant now) {
    pass_refresh();
    let_guests_try_again(now);
    if (refresh_uses_lane_) lane_->refresh(now);
    for (Bank& bank : banks_) {
        if (draws_in_cycles_ && bank.asked < now) {
            // A gap that is too short to use counts against the refresh that ends it.
            const Instant free =
                keeps_time_ ? policy_->guest_time(now - Duration{1}).start : bank.asked;
            if (const Instant idle = std::max(free, bank.busy_until); idle < now)
                bank.ledger.blame_refresh({idle, now});
        }
        const Service service = bank.device.refresh(std::max(now, bank.free), log(bank));
        bank.free = bank.device.ready();
        bank.busy_until = last_refresh_ends_ = service.until;
        account(bank, BusOwner::refresh, {.words = 0}, service, now);
    }
}

// Serving and counting

template <bool usual>
const Service& Controller::serve(Bank& bank, BusOwner owner, const Access& access, Instant now) {
    const Service& service = bank.service;
    const Instant decided = owner == BusOwner::scanout ? turn_start_ : now;
    if (is_guest(owner)) bank.last = {owner, owner};
    if (usual) {
        SdramDevice& sdram = *bank.device.sdram();
        sdram.serve_plainly(access, now, bank.service);
        bank.free = sdram.ready();
        bank.bursts.add(service);
        bank.ledger.add(owner, service, decided);
        return service;
    }
    bank.device.serve(access, now, bank.service, log(bank));
    bank.free = bank.device.ready();
    bank.busy_until = service.until;
    account(bank, owner, access, service, decided);
    return service;
}

/// Gives how it went in the slowest bank.
template <bool usual>
const Service& Controller::serve_in_all(BusOwner owner, const Access& access, Instant now) {
    if (usual) return serve<usual>(banks_.front(), owner, access, now);
    const Service* slowest = &banks_.front().service;
    for (Bank& bank : banks_) {
        const Service& service = serve<usual>(bank, owner, access, now);
        if (service.words.end > slowest->words.end) slowest = &service;
    }
    return *slowest;
}

CommandLog* Controller::log(const Bank& bank) {
    return watcher_ != nullptr && &bank == banks_.data() && watcher_->wants_commands() ? &commands_
                                                                                       : nullptr;
}

void Controller::account(Bank& bank, BusOwner owner, const Access& access, const Service& service,
                         Instant now) {
    bank.ledger.add(owner, service, now);
    if (owner != BusOwner::refresh && !draws_in_cycles_) bank.bursts.add(service);
    if (watcher_ != nullptr && &bank == banks_.data()) tell_watcher(owner, access, service);
}

[[gnu::noinline]] void Controller::tell_watcher(BusOwner owner, const Access& access,
                                                const Service& service) {
    watcher_->on_burst(owner, access, service);
    for (const IssuedCommand& command : commands_) watcher_->on_command(owner, command);
    commands_.clear();
}

Instant Controller::drawing_asked_at() const {
    return std::ranges::min_element(banks_, {}, &Bank::asked)->asked;
}

BusTime Controller::bus_time(Instant time) const {
    std::vector<BusTime> all;
    all.reserve(banks_.size());
    for (const Bank& bank : banks_) all.push_back(bank.ledger.bus_time(time));
    BusTime mean;
    for (const auto part : BusTime::parts()) {
        Int128 sum = 0;
        for (const BusTime& bus : all) sum += (bus.*part).count();
        mean.*part = Duration{static_cast<std::int64_t>(sum / std::ssize(all))};
    }
    mean.idle += time.time_since_epoch() - mean.total();
    return mean;
}

BurstCounters Controller::burst_counters() const {
    const std::int64_t banks = std::ssize(banks_);
    BurstCounters mean;
    for (const Bank& bank : banks_) {
        const auto& [bursts, row_misses, use] = bank.bursts;
        mean.bursts += bursts;
        mean.row_misses += row_misses;
        mean.use +=
            {use.data / banks, use.opening / banks, use.turnaround / banks, use.overhead / banks};
    }
    mean.bursts /= banks;
    mean.row_misses /= banks;
    return mean;
}

}  // namespace rasterlab
