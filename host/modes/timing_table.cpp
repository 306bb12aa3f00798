// A table as it is copied from a data sheet or a web page: a label, then numbers, in each row.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "modes/text_formats.hpp"

namespace rasterlab {
namespace {

enum class Quantity : std::uint8_t { active, front, sync, back, total, border, clock };
enum class TableAxis : std::uint8_t { across, down };

struct TimingRow {
    std::string label;               ///< the words before the first value, a space around each
    std::vector<std::string> cells;  ///< numbers, and "-" for an empty cell
    std::string text;

    [[nodiscard]] bool says(std::initializer_list<std::string_view> parts) const {
        return std::ranges::any_of(parts,
                                   [&](std::string_view part) { return contains(label, part); });
    }
};

TimingRow timing_row(const TextLine& line) {
    TimingRow row{" ", {}, lowercase(line.text())};
    // A comma after the label is a spreadsheet's; otherwise it is part of a number.
    const std::size_t comma = row.text.find(',');
    const bool is_csv =
        comma != std::string::npos && (comma == 0 || !is_digit(row.text[comma - 1]));
    const std::string spaced = with_spaces_for(is_csv ? "|:;=\"()[]_," : "|:;=\"()[]_", row.text);
    for (const std::string_view word : split_words(spaced)) {
        if (is_digit(word.front()) ||
            (word.front() == '-' && (word.size() == 1 || is_digit(word[1])))) {
            if (row.label != " ")
                row.cells.emplace_back(word.substr(0, word.find_first_of("mkhp")));
        } else if (row.cells.empty()) {
            row.label += with_spaces_for("-", std::string(word)) + ' ';
        }
    }
    return row;
}

std::optional<Quantity> quantity_of(const TimingRow& row) {
    if (row.says({"polarity", "refresh", "start", "setup", "hold"})) return std::nullopt;
    if (row.says({"front", " hfp ", " vfp "})) return Quantity::front;
    if (row.says({"back", " hbp ", " vbp "})) return Quantity::back;
    if (row.says({"border"})) return Quantity::border;
    if (row.says({"pixel freq", "pixel clock", "dot clock", "clock freq", "clk freq", " pclk "}) ||
        row.label == " clock " || row.label == " dclk ")
        return row.says({"period", "cycle", "duty"}) ? std::nullopt
                                                     : std::optional(Quantity::clock);
    if (row.says({"clock", "clk ", "freq", "rate"})) return std::nullopt;
    if (row.says({"visible", "active", "display", "addressable", "valid"})) return Quantity::active;
    if (row.says({"whole", "total", "period"})) return Quantity::total;
    if (row.says({"sync", "pulse"})) return Quantity::sync;
    return std::nullopt;
}

std::optional<TableAxis> direction_of(const TimingRow& row) {
    if (row.says(
            {" hor", " h ", " hs", " hfp ", " hbp ", " hactive", " htotal", " left ", " right "}))
        return TableAxis::across;
    if (row.says(
            {" ver", " v ", " vs", " vfp ", " vbp ", " vactive", " vtotal", " top ", " bottom "}))
        return TableAxis::down;
    return std::nullopt;
}

class TableReader {
public:
    explicit TableReader(ModeCollector& modes) : modes_(modes) {}

    void read(const TextLine& line) {
        const TimingRow row = timing_row(line);
        const auto quantity = quantity_of(row);
        if (row.says({"interlaced"}) && !row.says({"non", "not"}) && !contains(row.text, "no"))
            modes_.warn(line.place(),
                        "a table is read as progressive; 'timing:' takes the flag interlace");
        if (row.cells.empty()) {
            read_heading(row);
        } else if (quantity == Quantity::clock) {
            if (!table_.clock.empty()) finish();
            table_.clock = value_of(row, line);
            table_.clock_unit_mhz = 1;
            const bool in_hz = contains(row.text, "hz") && !contains(row.text, "mhz");
            if (in_hz) table_.clock_unit_mhz = contains(row.text, "khz") ? 1e-3 : 1e-6;
        } else if (quantity && two_columns_ && row.cells.size() == 2) {
            store(*quantity, TableAxis::across, row.cells[0]);
            store(*quantity, TableAxis::down, row.cells[1]);
        } else if (quantity) {
            // Without a word on it, the horizontal comes first.
            const TableAxis in_order = table_.counts.contains({TableAxis::across, *quantity})
                                           ? TableAxis::down
                                           : TableAxis::across;
            store(*quantity, direction_of(row).value_or(section_.value_or(in_order)),
                  value_of(row, line));
        }
        if (quantity && !row.cells.empty() && table_.place.line == 0) table_.place = line.place();
    }

    void finish() {
        // A word or two of prose make no table.
        if (table_.counts.size() >= 4)
            modes_.add(table_.place, "this table", [&] { return timing(); });
        table_ = {};
    }

private:
    struct Table {
        Place place;
        std::string clock;
        double clock_unit_mhz = 1;
        std::multimap<std::pair<TableAxis, Quantity>, std::string> counts;
        std::array<bool, 2> positive{};
    };

    void read_heading(const TimingRow& row) {
        const auto direction = direction_of(row);
        if (row.says({"polarity"})) {
            const auto which =
                static_cast<std::size_t>(direction.value_or(section_.value_or(TableAxis::across)));
            table_.positive[which] = row.says({"positive", " + ", "high"});
            return;
        }
        if (row.says({" typ"})) has_typical_ = true;
        if (row.says({" hor"}) && row.says({" ver"})) {
            two_columns_ = true;
        } else if (direction) {
            section_ = direction;
        }
    }

    /// The typical value where there are also limits; else the first, as a time may follow it.
    std::string value_of(const TimingRow& row, const TextLine& line) {
        const auto& cells = row.cells;
        if (cells.size() >= 3 && (has_typical_ || cells[0] == "-")) return cells[1];
        const bool all_whole = std::ranges::all_of(
            cells, [](const std::string& cell) { return parse_integer(cell).has_value(); });
        if (cells.size() > 1 && (has_typical_ || all_whole))
            modes_.warn(line.place(),
                        fmt::format("of these numbers the first, {}, is taken", cells[0]));
        return cells[0];
    }

    void store(Quantity quantity, TableAxis direction, const std::string& value) {
        if (quantity == Quantity::active && direction == TableAxis::across &&
            table_.counts.contains({direction, quantity}))
            finish();
        table_.counts.insert({{direction, quantity}, value});
    }

    [[nodiscard]] Axis axis(TableAxis direction) const {
        const char* name = direction == TableAxis::across ? "horizontal" : "vertical";
        const auto count = [&](Quantity quantity, const char* what) {
            const std::size_t rows = table_.counts.count({direction, quantity});
            if (rows != 1)
                throw InputError(fmt::format("it has {} rows for the {} {}", rows, name, what));
            return parse_count(table_.counts.find({direction, quantity})->second);
        };
        Axis result{count(Quantity::active, "visible area"), count(Quantity::front, "front porch"),
                    count(Quantity::sync, "sync"), count(Quantity::back, "back porch"),
                    table_.positive[static_cast<std::size_t>(direction)]};
        // Borders count as porch. One row is for both sides; of two, the left or top comes first.
        if (const auto [first, end] = table_.counts.equal_range({direction, Quantity::border});
            first != end) {
            result.back += parse_count(first->second);
            result.front += parse_count(std::prev(end)->second);
        }
        if (!table_.counts.contains({direction, Quantity::total})) return result;
        const int total = count(Quantity::total, "total");
        if (total != result.total() && total == result.total() - result.sync) {
            modes_.warn(table_.place,
                        fmt::format("by its total, the {} back porch includes the sync", name));
            result.back -= result.sync;
        }
        if (total != result.total())
            throw InputError(fmt::format("the {} parts add up to {}, but the total is {}", name,
                                         result.total(), total));
        return result;
    }

    [[nodiscard]] VideoTiming timing() const {
        if (table_.clock.empty()) throw InputError("it has no row for the pixel clock");
        const auto number = parse_real(table_.clock);
        return {number ? checked_pixel_clock(*number * table_.clock_unit_mhz * 1e6)
                       : parse_clock_mhz(table_.clock),
                axis(TableAxis::across), axis(TableAxis::down)};
    }

    ModeCollector& modes_;
    Table table_;
    std::optional<TableAxis> section_;
    bool has_typical_ = false;
    bool two_columns_ = false;
};

}  // namespace

void read_timing_tables(TextLines lines, ModeCollector& modes) {
    TableReader reader(modes);
    for (const TextLine& line : lines) {
        if (!trim(line.text()).starts_with('#')) reader.read(line);
    }
    reader.finish();
}

}  // namespace rasterlab
