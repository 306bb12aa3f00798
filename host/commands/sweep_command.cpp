#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sched.h>
#include <unistd.h>

#include "commands/commands.hpp"
#include "files/output.hpp"
#include "reports/text_format.hpp"
#include "runs/interrupt.hpp"
#include "sweep/row_formats.hpp"
#include "sweep/sweep.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t max_plotted_curves = 24;

/// Those that this process may use, which a batch system may have narrowed.
int usable_cores() {
    cpu_set_t cores{};
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// Hands rows to the reader a few times a second, and on a terminal keeps a bar below them.
class Progress {
public:
    explicit Progress(std::size_t rows) : rows_(rows) {}
    ~Progress() { erase(); }
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    template <typename Flush>
    void count_row(const Flush& flush) {
        constexpr std::size_t length = 30;
        ++done_;
        const auto now = std::chrono::steady_clock::now();
        if (now - shown_at_ < std::chrono::milliseconds{100}) return;
        shown_at_ = now;
        erase();
        flush();
        if (!on_terminal_) return;
        const Seconds left =
            (now - start_) * (static_cast<double>(rows_ - done_) / static_cast<double>(done_));
        show(fmt::format("[{:{}}] {} of {} rows, {:.0f} s left\r",
                         std::string(done_ * length / rows_, '#'), length, done_, rows_,
                         left.count()));
    }
    void erase() const { show("\x1B[K"); }
    [[nodiscard]] std::size_t done() const { return done_; }

private:
    void show(const std::string& text) const {
        if (on_terminal_) std::fputs(text.c_str(), stderr);
    }

    std::size_t rows_;
    std::size_t done_ = 0;
    bool on_terminal_ = isatty(STDERR_FILENO) != 0;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::chrono::steady_clock::time_point shown_at_ = start_;
};

/// What is not varied, in the words of the command line.
std::string plot_subtitle(const Options& options, const Combinations& combinations,
                          const std::string& base) {
    std::vector<std::string> parts;
    if (!options.program.empty())
        parts.push_back(options.program.substr(options.program.rfind('/') + 1));
    if (std::ranges::count(combinations.variations(), nullptr, &Variation::key) == 0)
        parts.push_back("machine " + base);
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
          figure_(find_plotted_column(options.figure, !options.program.empty())),
          progress_(rows) {
        if (!options.plot.empty()) prepare_plot(combinations, base);
        if (!options.csv.empty()) csv_.emplace(options.csv).write(formats_.csv_heading());
        if (options.json) standard_.write("[");
        if (shows_table_) standard_.write(formats_.table_heading());
    }

    /// Formats on the calling thread; the result writes, and must be called in order.
    std::function<void()> prepare(std::size_t index, const Json& row) {
        std::string text = shows_table_ ? formats_.table_row(row) : "";
        if (options_.json) text = json_text(row, -1);
        return [this, index, text = std::move(text), line = csv_ ? formats_.csv_line(row) : "",
                sample = sample_of(row, figure_), valid = !row.contains("error")] {
            show([&] {
                if (options_.json) standard_.write(progress_.done() == 0 ? "\n" : ",\n");
                standard_.write(text);
            });
            any_valid_ |= valid;
            if (csv_) csv_->write(line);
            if (plot_file_) plot_.samples[index] = sample;
            progress_.count_row([this] { show([this] { standard_.flush(); }); });
        };
    }

    void finish() {
        finish_standard();
        if (plot_file_) {
            plot_file_->write(draws_curves_ ? curves_svg(plot_) : map_svg(plot_));
            plot_file_->flush();
        }
        if (csv_) csv_->commit();
        if (plot_file_) plot_file_->commit();
        if (!any_valid_ && progress_.done() > 0) complain("every row is an error", true);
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
        plot_ = empty_plot(combinations, figure_);
        plot_.subtitle = plot_subtitle(options_, combinations, base);
        const auto keys = std::ranges::count_if(
            combinations.variations(),
            [](const Variation& variation) { return variation.values.size() > 1; });
        draws_curves_ = options_.curves || keys <= 1;
        if (draws_curves_ && plot_.series.values.size() > max_plotted_curves) {
            throw InputError(fmt::format("that would be {} curves, and a plot holds at most {}",
                                         plot_.series.values.size(), max_plotted_curves));
        }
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
    bool any_valid_ = false;
    RowFormats formats_;
    Column figure_;
    Progress progress_;
    OutputFile standard_{"-"};
    std::optional<OutputFile> csv_;
    std::optional<OutputFile> plot_file_;
    Plot plot_;
    bool draws_curves_ = false;
};

}  // namespace

int sweep_command(const Options& options, const InstructionSet& instructions) {
    const Combinations combinations(options.vary);
    const auto [first, end] = combinations.shard(options.shard);
    DiskFiles files;
    std::optional<ProgramFile> program;
    if (!options.program.empty()) program.emplace(options.program, files, instructions);
    const Sweep sweep(combinations, options.machine, files, program ? &*program : nullptr,
                      options.frames);
    sweep.check_program();
    const bool output_is_taken = check_outputs({options.csv, options.plot}, options.json, files);
    const std::string base =
        options.machine.base(program ? program->settings() : std::vector<Setting>{});
    SweepOutputs outputs(options, combinations, end - first, base,
                         !output_is_taken && !options.json);
    try {
        work_in_order(first, end, options.jobs > 0 ? options.jobs : usable_cores(),
                      [&](std::size_t index) { return outputs.prepare(index, sweep.row(index)); });
    } catch (const Interrupted&) {
        outputs.keep_finished_rows();
        throw;
    }
    outputs.finish();
    return exit_status::done;
}

}  // namespace rasterlab
