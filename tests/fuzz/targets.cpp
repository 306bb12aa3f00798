// One libFuzzer program for every parser; RASTERLAB_FUZZ names the target. Any input must give a
// result or an InputError, and what is accepted must survive being written and read again.
#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <cstdlib>

#include "budget/budget.hpp"
#include "files/input.hpp"
#include "files/palette_file.hpp"
#include "files/word_file.hpp"
#include "fonts/font_file.hpp"
#include "meshes/mesh_file.hpp"
#include "modes/mode_file.hpp"
#include "pictures/reduction.hpp"
#include "program/binary.hpp"
#include "program/disassembler.hpp"
#include "program/resource_codec.hpp"
#include "reports/measure_report.hpp"
#include "reports/text_reports.hpp"
#include "support/runs.hpp"
#include "sweep/requirement.hpp"
#include "sweep/variations.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

void require(bool holds, const char* promise) {
    if (holds) return;
    fmt::print(stderr, "broken promise: {}\n", promise);
    std::abort();
}

/// For work on something that has been accepted, and so must not be refused.
template <typename Work>
auto without_refusal(const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw std::logic_error(error.what());
    }
}

const MachineConfig& small_machine() {
    static const MachineConfig machine =
        machine_with({"video.mode=4 32 34 38 40 24 25 26 28", "framebuffer.buffers=2",
                      "framebuffer.offscreen_rows=4"});
    return machine;
}

/// With the picture of `small_machine`, and between them all that an instruction may need.
const std::vector<MachineConfig>& small_displays() {
    const std::string& mode = small_machine().video.mode;
    static const std::vector<MachineConfig> machines{
        small_machine(),
        machine_with({"video.mode=" + mode, "framebuffer.kind=runs", "framebuffer.window_bits=2",
                      "layer1.kind=bitmap", "layer1.planes=3", "layer1.width=41",
                      "layer2.kind=cells", "sprites.count=2"}),
        machine_with({"video.mode=" + mode, "framebuffer.kind=cells", "framebuffer.buffers=3",
                      "framebuffer.tile_memory=shared"}),
        machine_with({"video.mode=" + mode, "framebuffer.kind=bands"})};
    return machines;
}

/// Every included file is the program itself, and the other kinds are tiny.
class MirrorFiles final : public Files {
public:
    explicit MirrorFiles(std::string text) : text_(std::move(text)) {}

    [[nodiscard]] std::string resolve(const std::string& path,
                                      const std::string& from) const override {
        return relative_to(path, from);
    }
    std::string read_text(const std::string& path) override {
        return path == "self" ? text_ : ".equ INCLUDED, 1\n";
    }
    Loaded<Font> read_font(const std::string& /*path*/, int /*pixel_size*/) override {
        return {builtin_font()};
    }
    Loaded<Image> read_image(const std::string& path, const ImageOptions& options,
                             const MachineConfig& machine) override {
        return {reduce_picture(parse_picture("P3 2 2 9 9 0 0 0 9 0 0 0 9 4 4 4", path), options,
                               ColorWiring(machine))};
    }
    Loaded<Palette> read_palette(const std::string& path) override {
        return parse_palette("#000 #f80 #fff", path);
    }
    Loaded<WordTable> read_words(const std::string& path) override {
        return parse_words("1,-1\n2,3", path);
    }
    Loaded<FittedMesh> read_mesh(const std::string& path, const MeshFit& fit) override {
        return parse_mesh("v 0 0 0\nv 2 0 1\nv 2 2 0\nv 0 2 1\nf 1 2 3 4", fit, path);
    }

private:
    std::string text_;
};

void list_and_run(Program program) {
    const std::string bytes = encode_program(program);
    const std::string listing = disassemble(program).text;
    const auto again = without_refusal(
        [&] { return assemble_text(listing, small_machine(), builtin_instructions()); });
    // A binary from elsewhere may order its tables as it likes.
    require(!program.sources || encode_program(*again) == bytes, "a listing assembles to the same");
    without_refusal([&] { return decode_program(bytes, builtin_instructions()); });
    if (!program.sources) attach_listing(program, "binary");
    const auto shared = std::make_shared<const Program>(std::move(program));
    for (const MachineConfig& machine : small_displays()) {
        Simulation simulation(machine, shared);
        simulation.machine().start_output(OutputLevel::picture);
        for (int frame = 0; frame < 2; ++frame) simulation.run_frame();
        profile_report(simulation);
    }
}

void fuzz_assembler(std::string_view bytes) {
    const std::string text = decode_text(bytes, "self");
    MirrorFiles files(text);
    const auto parsed = parse_program(text, "self", files);
    if (!parsed->tests.empty())
        assemble(*parsed, small_machine(), builtin_instructions(), files, 0);
    list_and_run(assemble(*parsed, small_machine(), builtin_instructions(), files));
}

void fuzz_binary(std::string_view bytes) {
    list_and_run(decode_program(bytes, builtin_instructions()));
}

void fuzz_input(std::string_view bytes) {
    constexpr std::int64_t all_frames = std::numeric_limits<std::int64_t>::max();
    InputScript script;
    script.add_file(decode_text(bytes, "input"), "input");
    const std::string written = script.log.to_script(all_frames);
    InputScript again;
    without_refusal([&] { again.add_file(written, "again"); });
    require(again.log.to_script(all_frames) == written, "a recording reads back");
}

void fuzz_machine(std::string_view bytes) {
    // A form feed begins another file, and `base = "1"` names the second.
    const std::string text = decode_text(bytes, "machine");
    const auto files = split(text, '\f');
    Description description({}, [&](const std::string& name, const Place&) {
        const auto index = static_cast<std::size_t>(parse_integer(name).value_or(-1));
        if (index >= files.size()) return std::optional<Description::File>();
        return std::optional(Description::File{name, name, std::string(files[index])});
    });
    description.load_base("0");
    const MachineConfig machine = description.resolve();
    const bool is_small = machine.timing.ticks_per_frame() < 5000;
    // Without a plan, the budget plays whole frames.
    if (machine.frames_repeat() || is_small) budget_report(machine, compute_budget(machine), {});
    const std::string saved = to_machine_file(machine);
    without_refusal([&] {
        description.load_file(saved, "saved");
        require(to_machine_file(description.resolve()) == saved, "a saved machine reads back");
    });
    const bool is_quick =
        is_small &&
        std::ranges::all_of(machine.layer_numbers(),
                            [&](int layer) { return machine.layer(layer).rows < 100; }) &&
        machine.timing.frame_hz() > 50;
    if (is_quick) run_frames(machine, "clear\nline 0, 0, 9, 5\nswap", 2, OutputLevel::picture);
}

void check_modeline(const VideoTiming& timing) {
    require(without_refusal([&] { return parse_mode(to_modeline(timing)); }) == timing,
            "a modeline reads back");
}

void fuzz_modes(std::string_view bytes) {
    for (const NamedTiming& mode : parse_mode_file(bytes, "modes").modes) {
        check_modeline(mode.timing);
        require(parse_mode(mode_text(mode.timing)) == mode.timing, "a mode's name reads back");
    }
}

void fuzz_options(std::string_view bytes) {
    const std::string text(bytes.substr(std::min<std::size_t>(1, bytes.size())));
    if (bytes.starts_with('v')) {
        const auto parts = split(text, '\n');
        std::ignore = Combinations({std::string(parts.front())}).shard(parts.back());
    } else if (bytes.starts_with('w')) {
        std::ignore = Requirement(text, true);
    } else if (bytes.starts_with('s')) {
        compute_budget(machine_with({text}));
    } else if (const auto timing = parse_mode(text)) {
        check_modeline(*timing);
    }
}

void fuzz_picture(std::string_view bytes) {
    const Picture picture = parse_picture(bytes, "picture");
    if (picture.colors.cells().size() > 4096) return;
    const ImageOptions options{static_cast<ImageOptions::Colors>(bytes.size() % 3),
                               static_cast<ImageOptions::Dither>(bytes.size() / 3 % 3), 8};
    const Image image = reduce_picture(picture, options, ColorWiring(small_machine()));
    require(std::ranges::max(image.pixels) < image.palette.colors.size(), "pixels have a colour");
}

void fuzz_font(std::string_view bytes) {
    parse_font(bytes, 0, "font");
    if (bytes.size() % 256 == 0) parse_font(bytes, 8, "font");
}

void fuzz_palette(std::string_view bytes) {
    parse_palette(bytes, "palette");
}

void fuzz_words(std::string_view bytes) {
    const WordTable table = parse_words(bytes, "words").content;
    require(int_size(table.words) % table.columns == 0, "a table has whole rows");
}

void fuzz_mesh(std::string_view bytes) {
    const int size = bytes.size() % 2 == 0 ? 1 : max_mesh_size;
    const Resource mesh = parse_mesh(bytes, {size}, "mesh").content.mesh;
    for (const Mesh::Vertex& vertex : std::get<Mesh>(mesh).vertices) {
        const double radius =
            std::hypot(vertex.position[0], vertex.position[1], vertex.position[2]);
        require(radius <= size * Mesh::unit + 1, "a mesh fits its sphere");
    }
    const Words words = encode_resource(mesh);
    require(
        without_refusal([&] { return decode_resource(mesh.index(), WordReader(words)); }) == mesh,
        "a mesh reads back");
}

void fuzz_waveform(std::string_view bytes) {
    MeasureRequest request{Description()};
    if (bytes.size() % 2 == 0) request.machine.assign("memory.part=mt48lc16m16a2-75");
    const Measurement measurement(stream_of(bytes), "dump", request);
    measure_report(measurement);
    if (measurement.video && measurement.video->frame)
        video_faults(*measurement.video, *measurement.video->frame);
    const std::string file = measured_machine_file(request.machine, measurement);
    without_refusal([&] { Description().load_file(file, "saved"); });
}

using Target = void (*)(std::string_view);

Target chosen_target() {
    const std::map<std::string, Target> targets{
        {"assembler", fuzz_assembler}, {"binary", fuzz_binary},     {"font", fuzz_font},
        {"input", fuzz_input},         {"machine", fuzz_machine},   {"mesh", fuzz_mesh},
        {"modes", fuzz_modes},         {"options", fuzz_options},   {"palette", fuzz_palette},
        {"picture", fuzz_picture},     {"waveform", fuzz_waveform}, {"words", fuzz_words}};
    const char* name = std::getenv("RASTERLAB_FUZZ");
    require(name != nullptr && targets.contains(name), "RASTERLAB_FUZZ names a target");
    return targets.at(name);
}

}  // namespace
}  // namespace rasterlab

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const rasterlab::Target target = rasterlab::chosen_target();
    try {
        target({std::bit_cast<const char*>(data), size});
    } catch (const rasterlab::InputError& error) {
        rasterlab::require(!error.cause().empty(), "an error has a cause");
    }
    return 0;
}
