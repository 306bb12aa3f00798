#include "measure/sdram_meter.hpp"

#include <bit>

namespace rasterlab {
namespace {

bool sets_mode_register(std::span<const PinCommand> commands, int number) {
    return std::ranges::any_of(commands, [&](const PinCommand& command) {
        return command.is(PinCommand::Kind::set_mode) && command.bank == number;
    });
}

/// Only DDR3 has eight banks, and a fourth mode register.
bool looks_like_ddr3(const Pins& pins, std::span<const PinCommand> commands) {
    return pins.found.at(PinRole::ba).width() == 3 || sets_mode_register(commands, 3);
}

void check_generation(const Pins& pins, std::span<const PinCommand> commands, bool is_ddr3) {
    const bool is_other = is_ddr3
                              ? sets_mode_register(commands, 0) && !looks_like_ddr3(pins, commands)
                              : sets_mode_register(commands, 3);
    if (is_other)
        throw InputError(is_ddr3 ? "the pins are those of an SDR SDRAM, but the machine has DDR; "
                                   "give another memory.part"
                                 : "the pins are those of DDR3, but the machine has an SDR SDRAM; "
                                   "give another memory.part");
}

}  // namespace

SdramMeter::SdramMeter(const Pins& pins, VcdChanges& changes, Description machine,
                       bool has_timescale)
    : pins_(pins),
      machine_(std::move(machine)),
      has_timescale_(has_timescale),
      sampler_(pins, changes, [this](const PinCommand& command) { take(command); }) {}

void SdramMeter::set(std::string name, const KeyValue& value, std::string_view not_measured) {
    const Key& key = find_key(name);
    if (not_measured.empty() || !machine_.is_given(key)) machine_.set(key, value);
    result_.keys.push_back({std::move(name), key.get(machine_.draft()), not_measured});
}

void SdramMeter::describe_unknown_chip(bool is_ddr3) {
    if (is_ddr3) {
        set("memory.part", "mt41k128m16-125", "the pins do not tell the chip's times");
    } else {
        set("memory.kind", "sdram");
        machine_.assign("memory.refresh_us=7.8125");
    }
    const Pin* data = pins_.find(PinRole::dq);
    set("memory.bus_bits",
        std::int64_t{std::bit_floor(static_cast<unsigned>(data != nullptr ? data->width() : 16))},
        data != nullptr ? "" : "the dump has no dq");
    set("memory.banks", std::int64_t{1} << pins_.found.at(PinRole::ba).width());
    set("memory.rows", std::int64_t{1} << pins_.found.at(PinRole::a).width());
    unsigned columns = is_ddr3 ? 1024 : 256;
    for (const PinCommand& command : kept_) {
        if (command.moves_words())
            columns = std::max(columns, std::bit_ceil(static_cast<unsigned>(command.column()) + 1));
    }
    set("memory.row_words",
        std::int64_t{result_.mode.command_words == 0 ? std::max(columns, 512U) : columns});
}

void SdramMeter::describe_chip() {
    const MemoryConfig& given = machine_.draft().memory;
    result_.knows_times = given.kind == MemoryKind::sdram;
    const bool is_ddr3 = result_.knows_times ? given.data_rate == 2 : looks_like_ddr3(pins_, kept_);
    check_generation(pins_, kept_, is_ddr3);
    ModeRegister& mode = result_.mode;
    for (const PinCommand& command : kept_) {
        if (command.is(PinCommand::Kind::set_mode)) mode.take(command, is_ddr3);
    }
    if (!result_.knows_times) describe_unknown_chip(is_ddr3);

    // Rounded down, so that a time of exactly three clocks does not become four.
    const double mhz = std::floor(1e-3 / sampler_.period().count() + 1e-3) / 1e3;
    constexpr double highest_real_mhz = 4000;
    result_.has_real_time = has_timescale_ && mhz >= 0.1 && mhz <= highest_real_mhz;
    set("memory.clock_mhz", result_.has_real_time ? mhz : given.clock_mhz,
        result_.has_real_time ? "" : "the dump has no real time");

    constexpr std::string_view no_mode = "the dump has no MRS";
    result_.command_words = mode.command_words ? mode.command_words : usual_column_step(kept_);
    set("memory.command_words", std::int64_t{result_.command_words.value_or(given.command_words)},
        result_.command_words ? "" : no_mode);
    set("memory.cas_clocks", mode.cas.value_or(given.cas_latency()).count, mode.cas ? "" : no_mode);
    if (is_ddr3)
        set("memory.cwl_clocks", mode.cwl.value_or(given.cwl_clocks).count,
            mode.cwl ? "" : no_mode);

    result_.chip = given.without_extra_clocks();
    result_.chip.page_policy = PagePolicy::open;
    rules_ = std::make_unique<SdramRules>(result_.chip, result_.knows_times, mode);
    use_ = std::make_unique<ClockUseCounter>(result_.chip, mode);
    for (const PinCommand& command : kept_) check(command);
}

void SdramMeter::check(const PinCommand& command) {
    rules_->take(command);
    use_->take(command);
}

void SdramMeter::take(const PinCommand& command) {
    if (const auto kind = static_cast<std::size_t>(command.kind); kind < result_.commands.size())
        ++result_.commands[kind];
    if (kept_.size() < commands_kept) {
        kept_.push_back(command);
        return;
    }
    if (!rules_) describe_chip();
    check(command);
}

/// Without a part, the chip is taken to allow what the controller does.
void SdramMeter::shorten_unknown_times() {
    MemoryConfig& chip = result_.chip;
    const auto shorten = [&](const char* key, std::string_view rule, Duration& time, Duration least,
                             Duration most) {
        const auto seen = rules_->least_gaps().find(rule);
        if (seen != rules_->least_gaps().end())
            most = std::min(most, seen->second * chip.clock_period());
        // A clock's period is rounded up, so its multiples are too long by a little.
        const Duration wanted = std::max(least, std::min(time, most - most / 1000));
        if (std::exchange(time, wanted) != wanted) set(key, in_ns(wanted));
    };
    const Duration any = never.time_since_epoch();
    shorten("memory.rp_ns", "tRP", chip.rp, {}, any);
    shorten("memory.rcd_ns", "tRCD", chip.rcd, {}, any);
    shorten("memory.ras_ns", "tRAS", chip.ras, chip.rcd, any);
    shorten("memory.rc_ns", "tRC", chip.rc, chip.ras + chip.rp, any);
    shorten("memory.rrd_ns", "tRRD", chip.rrd, {}, chip.rc);
    shorten("memory.wr_ns", "tWR", chip.wr, {}, any);
    shorten("memory.rfc_ns", "tRFC", chip.rfc, {}, any);
}

std::optional<MeasuredSdram> SdramMeter::finish(Instant time) {
    sampler_.finish(time);
    if (kept_.size() < 2 || sampler_.period() <= Seconds{}) return std::nullopt;
    if (!rules_) describe_chip();
    rules_->finish(sampler_.now());
    result_.broken_rules = rules_->broken();
    result_.use = use_->finish(sampler_.now());
    if (!result_.knows_times) shorten_unknown_times();
    for (const MeasuredKey& key :
         fit_controller(PinTraffic(kept_, result_.chip, result_.mode), result_.chip))
        set(key.name, key.value, key.not_measured);
    return result_;
}

}  // namespace rasterlab
