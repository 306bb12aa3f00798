#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sched.h>

#include "commands/commands.hpp"
#include "files/output.hpp"
#include "reports/text_format.hpp"
#include "runs/interrupt.hpp"
#include "sweep/figures.hpp"
#include "sweep/progress.hpp"
#include "sweep/row_formats.hpp"
#include "sweep/search.hpp"
#include "sweep/sweep_plot.hpp"

namespace rasterlab {
namespace {

/// Those that this process may use, which a batch system may have narrowed.
int usable_cores() {
    cpu_set_t cores{};
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// What is not varied, in the words of the command line.
std::string plot_subtitle(const Options& options, const Combinations& combinations,
                          const std::string& base) {
    std::vector<std::string> parts;
    if (!options.program.empty())
        parts.push_back(options.program.substr(options.program.rfind('/') + 1));
    if (std::ranges::count(combinations.variations(), nullptr, &Variation::key) == 0)
        parts.push_back("machine " + base.substr(base.rfind('/') + 1));
    const auto is_fixed = [&](std::string_view key) {
        return std::ranges::count(combinations.variations(), &find_key(key), &Variation::key) == 0;
    };
    if (!options.machine.mode.empty() && is_fixed("video.mode"))
        parts.push_back(options.machine.mode);
    for (const std::string& setting : options.machine.settings) {
        if (is_fixed(setting.substr(0, setting.find('=')))) parts.push_back(setting);
    }
    for (const Variation& variation : combinations.variations()) {
        if (variation.values.size() == 1)
            parts.push_back(variation.name() + "=" + to_text(variation.values.front()));
    }
    for (const std::string& requirement : options.where) parts.push_back("where " + requirement);
    return fmt::format("{}", fmt::join(parts, ", "));
}

/// Standard output, the CSV file and the plot.
class SweepOutputs {
public:
    SweepOutputs(const Options& options, const Combinations& combinations, std::size_t rows,
                 const std::string& base, bool shows_table)
        : options_(options),
          shows_table_(shows_table),
          formats_(combinations, !options.program.empty()),
          progress_(rows) {
        if (!options.plot.empty()) prepare_plot(combinations, base);
        if (!options.csv.empty()) csv_.emplace(options.csv).write(formats_.csv_heading());
        if (options.json) standard_.write("[");
        if (shows_table_) standard_.write(formats_.table_heading());
    }

    /// A row as each output has it.
    struct Formatted {
        std::string standard;
        std::string csv;
        Plot::Sample sample;
        bool valid;
        bool fits;
    };

    /// Several threads may call this at once.
    [[nodiscard]] Formatted formatted(const Json& row) const {
        const bool valid = !row.contains("error");
        std::string text = shows_table_ ? formats_.table_row(row) : "";
        if (options_.json) text = json_text(row, -1);
        return {std::move(text), csv_ ? formats_.csv_line(row) : "",
                plot_ ? plot_->sample_of(row) : Plot::Sample{}, valid,
                valid && row.at("budget").at("while_drawing").at("feasible") == true};
    }

    /// For each row in order: writes it, or only counts it if it is beaten or has no text.
    void add(std::size_t index, const std::optional<Formatted>& row, bool is_beaten) {
        if (is_beaten && plot_) plot_->set(index, {Plot::Kind::beaten});
        if (row && !is_beaten) {
            show([&] {
                if (options_.json) standard_.write(written_ == 0 ? "\n" : ",\n");
                standard_.write(row->standard);
            });
            if (csv_) csv_->write(row->csv);
            if (plot_) plot_->set(index, row->sample);
            ++written_;
            any_valid_ |= row->valid;
            all_fit_ &= row->fits;
        }
        progress_.count_row([this] { show([this] { standard_.flush(); }); });
    }

    [[nodiscard]] std::size_t written() const { return written_; }
    [[nodiscard]] bool all_fit() const { return all_fit_; }

    void finish() {
        finish_standard();
        if (plot_ && plot_file_) {
            plot_file_->write(plot_->svg());
            plot_file_->flush();
        }
        if (csv_) csv_->commit();
        if (plot_file_) plot_file_->commit();
        if (!any_valid_ && written_ > 0) complain("every row is an error", true);
    }

    void keep_finished_rows() {
        const std::string kept =
            csv_ ? fmt::format(", which are in {}", csv_->commit_partial()) : "";
        finish_standard();
        notify(fmt::format("rasterlab: interrupted after {}{}",
                           counted(static_cast<std::int64_t>(progress_.done()), "row"), kept));
    }

private:
    void prepare_plot(const Combinations& combinations, const std::string& base) {
        for (const char* other : {".png", ".pdf", ".jpg"}) {
            if (lowercase(options_.plot).ends_with(other))
                throw InputError({options_.plot},
                                 "a plot is SVG; name it .svg, and convert it afterwards");
        }
        plot_.emplace(combinations, find_plotted_figure(options_.figure, !options_.program.empty()),
                      plot_subtitle(options_, combinations, base), options_.curves);
        plot_file_.emplace(options_.plot);
    }

    /// When nobody reads standard output any more, the files are still finished.
    template <typename Write>
    void show(const Write& write) {
        try {
            if (has_reader_) write();
        } catch (const ClosedPipe&) {
            if (!csv_ && !plot_file_) throw;
            has_reader_ = false;
        }
    }

    void finish_standard() {
        progress_.erase();
        show([this] {
            if (options_.json) standard_.write("\n]\n");
            standard_.commit();
        });
    }

    const Options& options_;
    bool shows_table_;
    bool has_reader_ = true;
    std::size_t written_ = 0;
    bool any_valid_ = false;
    bool all_fit_ = true;
    RowFormats formats_;
    Progress progress_;
    OutputFile standard_{"-"};
    std::optional<OutputFile> csv_;
    std::optional<OutputFile> plot_file_;
    std::optional<SweepPlot> plot_;
};

std::vector<Requirement> requirements_of(const Options& options) {
    std::vector<Requirement> requirements;
    for (const std::string& text : options.where) {
        const Requirement& one = requirements.emplace_back(text, !options.program.empty());
        // Unquoted, a shell takes `>=60` for a redirection, and leaves only the name.
        if (!one.bound() && !one.figure().is_yes_or_no())
            complain(fmt::format("--where {0} keeps the rows where that is not 0; to compare it, "
                                 "use quotes: --where '{0}>=1'",
                                 text),
                     true);
    }
    return requirements;
}

/// Says what a search came to, and gives the exit status.
int report_search(const Options& options, const Search& search, const SweepOutputs& outputs,
                  std::size_t rows) {
    for (const std::string& line : search.summary(outputs.written(), rows))
        notify("rasterlab: " + line);
    const bool asks_for_verdict = std::ranges::any_of(options.where, [](const std::string& text) {
        return text.find("while_drawing.feasible") != std::string::npos;
    });
    if (options.cheapest && !outputs.all_fit() && !asks_for_verdict)
        complain(
            "some of these machines break a limit, at least with drawing at full load; --where "
            "while_drawing.feasible rules those out",
            true);
    // A shard may well be empty when the whole is not.
    const bool found_none = options.cheapest && outputs.written() == 0 && options.shard.empty();
    return found_none ? exit_status::failed : exit_status::done;
}

}  // namespace

int sweep_command(const Options& options, const InstructionSet& instructions) {
    const Combinations combinations(options.vary);
    const auto [first, end] = combinations.shard(options.shard);
    DiskFiles files;
    std::optional<ProgramFile> program;
    if (!options.program.empty()) program.emplace(options.program, files, instructions);
    const Sweep sweep(combinations, options.machine, files, program ? &*program : nullptr,
                      options.frames);
    Search search(sweep, combinations, requirements_of(options), options.cheapest, first);
    sweep.check_program();
    if (options.frames && !program) complain("--frames is ignored without a program", true);
    const bool output_is_taken = check_outputs({options.csv, options.plot}, options.json, files);
    const std::string base =
        options.machine.base(program ? program->settings() : std::vector<Setting>{});
    SweepOutputs outputs(options, combinations, end - first, base,
                         !output_is_taken && !options.json);
    const auto work = [&](std::size_t index) -> std::function<void()> {
        std::optional<SweepOutputs::Formatted> text;
        if (const std::optional<Json> row = search.candidate(index)) text = outputs.formatted(*row);
        return [&, index, text = std::move(text)] {
            outputs.add(index, text, search.is_beaten(index));
        };
    };
    try {
        work_in_order(first, end, options.jobs > 0 ? options.jobs : usable_cores(), work);
    } catch (const Interrupted&) {
        outputs.keep_finished_rows();
        throw;
    }
    outputs.finish();
    return search.is_active() ? report_search(options, search, outputs, end - first)
                              : exit_status::done;
}

}  // namespace rasterlab
