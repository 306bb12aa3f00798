#include "sweep/sweep.hpp"

#include <atomic>
#include <future>
#include <mutex>

#include "runs/headless.hpp"
#include "runs/interrupt.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

bool varies_mode(const Variation& variation) {
    return variation.name() == "video.mode";
}

std::string reason_of(const InputError& error) {
    const Diagnostic& first = error.diagnostics().front();
    const std::string text = first.place.file.empty() ? first.message : to_string(first);
    return text.substr(0, text.find('\n'));
}

}  // namespace

Sweep::Sweep(const Combinations& combinations, const MachineChoice& choice, DiskFiles& files,
             const ProgramFile* program, std::optional<std::int64_t> frames)
    : combinations_(combinations), program_(program), frames_(frames) {
    const auto variations = combinations.variations();
    const auto warn = [&](const std::vector<Diagnostic>& warnings) {
        for (const Diagnostic& warning : warnings) files.warn(warning.place, warning.message);
    };
    const auto base = std::ranges::find(variations, nullptr, &Variation::key);
    for (const KeyValue& name :
         base != variations.end() ? base->values : std::vector<KeyValue>{choice.machine}) {
        bases_.push_back(
            MachineChoice{to_text(name), choice.mode, choice.settings, choice.monitor}.put_together(
                files, program != nullptr ? program->settings() : std::vector<Setting>{}));
        warn(bases_.back().advice());
    }
    if (const auto modes = std::ranges::find_if(variations, varies_mode);
        modes != variations.end()) {
        for (const KeyValue& mode : modes->values) {
            try {
                Description description = bases_.front();
                description.set(*modes->key, mode);
                warn(description.advice());
                modes_.emplace_back(description.draft().video.mode);
            } catch (const InputError& error) {
                modes_.emplace_back(error);
            }
        }
    }
    if (const auto parts = std::ranges::find(variations, &find_key("memory.part"), &Variation::key);
        parts != variations.end()) {
        for (Description description : bases_) {
            for (const KeyValue& part : parts->values) {
                if (settings_of_part(lowercase(to_text(part))).empty()) continue;
                description.set(*parts->key, part);
                warn(description.advice());
            }
        }
    }
    warn(ignored_in_every_row());
}

std::vector<Diagnostic> Sweep::ignored_in_every_row() const {
    std::optional<std::vector<Diagnostic>> ignored;
    for (std::size_t row = 0; row < combinations_.size() && !(ignored && ignored->empty()); ++row) {
        throw_if_interrupted();
        std::vector<Diagnostic> here;
        try {
            here = description_of(combinations_.choices(row)).ignored_settings();
        } catch (const InputError&) {
            continue;  // its row will say so
        }
        if (!ignored) ignored = here;
        std::erase_if(*ignored, [&](const Diagnostic& warning) {
            return std::ranges::find(here, warning.message, &Diagnostic::message) == here.end();
        });
    }
    return ignored.value_or(std::vector<Diagnostic>{});
}

Description Sweep::description_of(const std::vector<std::size_t>& choices) const {
    const auto variations = combinations_.variations();
    const auto base =
        to_size(std::ranges::find(variations, nullptr, &Variation::key) - variations.begin());
    Description description = bases_[base < choices.size() ? choices[base] : 0];
    for (std::size_t i = 0; i < variations.size(); ++i) {
        if (varies_mode(variations[i])) {
            if (const auto* error = std::get_if<InputError>(&modes_[choices[i]]))
                throw InputError(*error);
            description.set(*variations[i].key, std::get<std::string>(modes_[choices[i]]));
        } else if (i != base) {
            description.set(*variations[i].key, variations[i].values[choices[i]]);
        }
    }
    return description;
}

void Sweep::check_program() const {
    constexpr int machines_to_try = 64;
    std::optional<InputError> first_error;
    for (std::size_t row = 0, tried = 0;
         program_ != nullptr && row < combinations_.size() && tried < machines_to_try; ++row) {
        std::optional<MachineConfig> machine;
        try {
            machine = description_of(combinations_.choices(row)).resolve();
            print_warnings(*program_->assemble_for(*machine));
            return;
        } catch (const InputError& error) {
            if (machine && tried++ == 0) first_error = error;
        }
    }
    if (first_error) throw InputError(*first_error);
}

Json Sweep::row(std::size_t index, const std::function<bool(const Json&)>& worth_running) const {
    const std::vector<std::size_t> choices = combinations_.choices(index);
    Json row = Json::object();
    row.get_ref<Json::object_t&>().reserve(4);  // growing it would copy the members
    Json& set = row["set"] = Json::object();
    for (std::size_t i = 0; i < choices.size(); ++i)
        set[combinations_.variations()[i].name()] =
            value_json(combinations_.variations()[i].values[choices[i]]);
    try {
        const MachineConfig machine = description_of(choices).resolve();
        row["budget"] = budget_json(machine, compute_budget(machine));
        if (!worth_running(row) || program_ == nullptr) return row;
        Simulation simulation(machine, program_->assemble_for(machine));
        run_headless(simulation, frames_);
        const RunSummary run(simulation);
        row["run"] = run_json(machine, run);
        if (run.fault) row["error"] = reason_of(InputError({*run.fault}));
    } catch (const InputError& error) {
        row["error"] = reason_of(error);
    } catch (const OutOfPatience& error) {
        row["error"] = error.what();
    }
    return row;
}

void work_in_order(std::size_t first, std::size_t end, int jobs,
                   const std::function<std::function<void()>(std::size_t)>& work) {
    std::atomic<std::size_t> next_to_start = first;
    std::mutex mutex;
    std::size_t next_to_deliver = first;
    std::map<std::size_t, std::function<void()>> finished;
    std::exception_ptr failure;
    const auto deliver_first = [&] { finished.extract(finished.begin()).mapped()(); };
    const auto serve = [&] {
        try {
            for (std::size_t index = 0; (index = next_to_start++) < end;) {
                throw_if_interrupted();
                std::function<void()> deliver = work(index);
                const std::scoped_lock lock(mutex);
                finished.emplace(index, std::move(deliver));
                for (; !finished.empty() && finished.begin()->first == next_to_deliver;
                     ++next_to_deliver)
                    deliver_first();
            }
        } catch (...) {
            next_to_start = end;
            const std::scoped_lock lock(mutex);
            if (!failure) failure = std::current_exception();
        }
    };
    {
        std::vector<std::future<void>> helpers;  // each waits for its thread as it goes
        while (helpers.size() + 1 < std::min(to_size(jobs), end - first))
            helpers.push_back(std::async(std::launch::async, serve));
        serve();
    }
    while (!finished.empty()) deliver_first();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace rasterlab
