#include <fmt/format.h>

#include <bit>

#include "budget/volumes.hpp"
#include "reports/budget_sections.hpp"
#include "reports/text_reports.hpp"

#include "surfaces/word_layout.hpp"

namespace rasterlab {
namespace {

/// A lone term lends `total` its arithmetic; several are listed below it.
void add_sum(std::vector<TableRow>& rows, const char* what, const std::string& total,
             const std::vector<TableRow>& terms, const std::string& remark = {}) {
    rows.push_back({what, total, (terms.size() == 1 ? terms[0][2] : "the sum") + remark});
    for (std::size_t i = 0; terms.size() > 1 && i < terms.size(); ++i)
        rows.push_back({"    " + terms[i][0], terms[i][1], terms[i][2]});
}

std::string times_buffers(int buffers) {
    return buffers > 1 ? fmt::format(" x {} buffers", buffers) : "";
}

TableRow bits_term(const MachineConfig& config, int number) {
    const int buffers = config.layer(number).all_buffers();
    const auto source = Source::of(config, number);
    const WordLayout layout = source->stored_layout(Content::busiest);
    const Source::Unit unit = source->unit();
    const std::string each = std::string_view(unit.name) == "pixel"
                                 ? " x " + counted(unit.bits, "plane")
                                 : fmt::format(" {}s x {}", unit.name, counted(unit.bits, "bit"));
    return {
        layer_name(number),
        counted(std::int64_t{layout.width()} * layout.rows() * unit.bits * buffers, "bit"),
        fmt::format("{} x {}{}{}", layout.width(), layout.rows(), each, times_buffers(buffers))};
}

TableRow bytes_term(std::string name, const WordLayout& layout, int buffers) {
    return {std::move(name), kib_text(std::llround(layout.line_bytes() * layout.rows() * buffers)),
            fmt::format("{:g} bytes x {}{}", layout.line_bytes(), counted(layout.rows(), "row"),
                        times_buffers(buffers))};
}

TableRow bytes_term(const MachineConfig& config, int number) {
    const auto source = Source::of(config, number);
    const WordLayout layout = source->stored_layout(Content::busiest);
    TableRow term = bytes_term(layer_name(number), layout, config.layer(number).all_buffers());
    if (layout.packed() && layout.bits_in_word() > source->unit().bits)
        term[2] += fmt::format(", as a {} is padded to {} bits", source->unit().name,
                               layout.bits_in_word());
    return term;
}

}  // namespace

std::string layer_name(int number) {
    if (number == window_layer) return "window IDs";
    return number == 0 ? "picture" : fmt::format("layer {}", number);
}

void add_storage_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                      const Budget::Storage& storage) {
    std::vector<TableRow> bits;
    std::vector<TableRow> bytes;
    for (const int number : config.layer_numbers()) {
        bits.push_back(bits_term(config, number));
        bytes.push_back(bytes_term(config, number));
    }
    const bool shares_tiles = config.framebuffer.tile_memory == TileMemory::shared;
    if (config.has_cells() && shares_tiles)
        bytes.push_back(bytes_term("tiles", WordLayout::of_tiles(config), 1));
    if (config.sprites.count > 0)
        bytes.push_back(bytes_term("sprites", WordLayout::of_sprites(config), 1));

    const bool on_chip = config.draws_in_bands();
    if (const int depth = config.framebuffer.depth_bits; depth > 0) {
        const int height = on_chip ? config.framebuffer.band_rows : config.buffer_rows();
        const WordLayout layout(config.buffer_width(), height, depth, Layout::packed,
                                config.memory.bus_bits);
        bits.push_back(
            {"z", counted(std::int64_t{layout.width()} * height * depth, "bit"),
             fmt::format("{} x {} x {}", layout.width(), height, counted(depth, "bit"))});
        bytes.push_back(bytes_term("z", layout, 1));
    }
    rows.push_back({on_chip ? "\nBuffers for bands, on the chip" : "\nFrame buffer"});
    add_sum(rows, "  pixels", counted(storage.bits, "bit"), bits);
    add_sum(rows, "  it occupies", kib_text(storage.bytes), bytes,
            config.memory.is_clocked() && !on_chip ? ", in whole rows of memory" : "");
    if (config.has_cells() && !shares_tiles) {
        rows.push_back(bytes_term("  tiles", WordLayout::of_tiles(config), 1));
        rows.back().back() += ", in a memory of their own";
    }
    const auto power = [](std::int64_t count) {
        return std::countr_zero(static_cast<std::uint64_t>(count));
    };
    const std::string table =
        config.color.lut == LutKind::none
            ? "there is no lookup table"
            : fmt::format("a table entry has {} x {} bits", config.color.guns, config.dac.bits);
    rows.insert(rows.end(), {{"  colours at once", grouped(storage.colors),
                              fmt::format("2^{}", power(storage.colors))},
                             {"  to choose from", grouped(storage.palette_colors),
                              fmt::format("2^{}: {}", power(storage.palette_colors), table)}});
}

void add_bandwidth_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                        const Budget::Bandwidth& scanout) {
    const VideoTiming& timing = config.timing;
    const std::vector<StreamVolume> streams = stream_volumes(config, Content::busiest);
    const bool alone = streams.size() == 1;
    std::vector<TableRow> terms;
    double line_bytes = 0;
    double frame_bytes = 0;
    std::int64_t frame_words = 0;
    for (const StreamVolume& stream : streams) {
        terms.push_back(
            {stream.layer < 0 ? "sprites" : layer_name(stream.layer),
             plain_number(stream.line_bytes()) + " bytes",
             fmt::format("{} of {} bits{}", counted(stream.line_words, "word"), stream.word_bits,
                         alone ? "" : ", on " + counted(stream.lines, "line"))});
        line_bytes += stream.line_bytes();
        frame_bytes += stream.line_bytes() * stream.lines;
        frame_words += std::int64_t{stream.line_words} * stream.lines;
    }
    const auto add_rate = [&](const char* what, double bytes_per_s, const std::string& arithmetic) {
        rows.push_back({what, with_prefix(bytes_per_s, "B/s"),
                        arithmetic + ", or " + with_prefix(8 * bytes_per_s, "bit/s")});
    };
    const std::string frame = time_text(Seconds{1 / timing.frame_hz()});
    const int scans = config.scans_per_fetch();
    rows.push_back({"\nWhat the display reads"});
    add_sum(rows, "  a line", plain_number(line_bytes) + " bytes", terms,
            scans > 1 ? fmt::format(", kept for {} scans", scans) : "");
    add_rate("  peak", scanout.peak_bytes_per_s,
             alone ? fmt::format("{:g} bytes / {} with the beam on", line_bytes,
                                 time_text(timing.width() * timing.pixel_time()))
                   : "where the beam is on all layers");
    add_rate("  over a line", scanout.line_bytes_per_s,
             fmt::format("{:g} bytes / {}", line_bytes, time_text(scans * timing.line_time())));
    add_rate("  over a frame", scanout.average_bytes_per_s,
             alone ? fmt::format("{:g} bytes x {} lines / {}", line_bytes, streams[0].lines, frame)
                   : fmt::format("{} / {}", counted(std::llround(frame_bytes), "byte"), frame));
    rows.push_back({"  a word every", time_text(scanout.average_word),
                    alone ? fmt::format("{} / ({} words x {} lines)", frame, streams[0].line_words,
                                        streams[0].lines)
                          : fmt::format("{} / {}", frame, counted(frame_words, "word"))});
}

void add_band_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                   const Budget::Band& band) {
    const int band_rows = config.framebuffer.band_rows;
    const double pixels = 1.0 * config.picture_width() * band_rows;
    if (config.has_primitive_processors()) {
        rows.insert(rows.end(), {{"\nA processor for each primitive; the display reads no memory"},
                                 {"  a band has", counted(band_rows, "row"),
                                  "the processors are dealt out anew for each"},
                                 {"  it shows at most",
                                  counted(config.rasterizer.primitive_processors, "primitive"),
                                  "of any size; further ones are LOST there"}});
        return;
    }
    rows.insert(rows.end(),
                {{"\nBands, drawn in every frame; the display reads no memory"},
                 {"  a frame has", counted(config.band_count(), "band"),
                  fmt::format("{} / {}", counted(config.picture_height(), "row"), band_rows)},
                 {"  a band has", time_text(band.time),
                  fmt::format("{} x {}", counted(config.band_lines(), "line"),
                              time_text(config.timing.line_time()))},
                 {"  that is", counted(std::llround(band.cycles), "cycle"),
                  fmt::format("{} x {:g} MHz", time_text(band.time), config.processor.clock_mhz)},
                 {"  in which it fills", counted(std::llround(band.filled_pixels), "pixel"),
                  fmt::format("in spans of the whole width: {} times its own {} x {}",
                              plain_number(band.filled_pixels / pixels, 3), config.picture_width(),
                              band_rows)}});
}

}  // namespace rasterlab
