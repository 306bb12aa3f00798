#pragma once

#include "reports/json_report.hpp"
#include "runs/job.hpp"
#include "sweep/variations.hpp"

namespace rasterlab {

/// Works out rows: a budget for each combination, and with a program a run.
class Sweep {
public:
    /// `program` may be null. Throws InputError for what is wrong with every row alike.
    Sweep(const Combinations& combinations, const MachineChoice& choice, DiskFiles& files,
          const ProgramFile* program, std::optional<std::int64_t> frames);

    /// `set`, then `budget` and `run`; an invalid combination has `error` in their place.
    /// `worth_running` sees each valid row before its run. Several threads may call this at once.
    [[nodiscard]] Json row(std::size_t index,
                           const std::function<bool(const Json&)>& worth_running) const;
    [[nodiscard]] bool has_program() const { return program_ != nullptr; }
    /// Throws InputError if the program assembles for none of the first valid machines: that is
    /// its own fault, and no row's. Otherwise prints its warnings.
    void check_program() const;

private:
    [[nodiscard]] Description description_of(const std::vector<std::size_t>& choices) const;
    /// About the keys that are set or varied, and that no row's machine uses.
    [[nodiscard]] std::vector<Diagnostic> ignored_in_every_row() const;

    const Combinations& combinations_;
    const ProgramFile* program_;
    std::optional<std::int64_t> frames_;
    std::vector<Description> bases_;
    std::vector<std::variant<std::string, InputError>>
        modes_;  ///< as names or modelines, so each file is read once
};

/// Calls `work(i)` for `first` to `end` on `jobs` threads. Each returns the step that delivers its
/// result, and those run one at a time, in order. After an interrupt or an exception, what was
/// finished is still delivered before that is thrown.
void work_in_order(std::size_t first, std::size_t end, int jobs,
                   const std::function<std::function<void()>(std::size_t)>& work);

}  // namespace rasterlab
