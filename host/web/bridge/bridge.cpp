#include "web/bridge/bridge.hpp"

#include <fmt/format.h>

#include <cstring>

#include "assembler/slips.hpp"
#include "debugger/bus_map.hpp"
#include "files/input.hpp"
#include "guide/controls.hpp"
#include "guide/example_copy.hpp"
#include "guide/trade_offs.hpp"
#include "support/text.hpp"
#include "web/bridge/answers.hpp"

namespace rasterlab {
namespace {

/// Of those between two pictures, the page gets the last.
constexpr std::size_t most_printed_lines = 200;

/// The request has `x` and `y` as shares of the area's sides. Nothing outside it.
std::optional<Point> point_in(const Json& request, Point size) {
    const double x = request.at("x");
    const double y = request.at("y");
    if (x < 0 || x >= 1 || y < 0 || y >= 1) return std::nullopt;
    return Point{static_cast<int>(x * size.x), static_cast<int>(y * size.y)};
}

/// `name` is one of `named_keys`, a letter or a digit.
std::int32_t key_code(const std::string& name) {
    for (const NamedKey& key : named_keys) {
        if (key.name == name) return key.code;
    }
    return name.at(0);
}

/// The controls win over the program's `.machine` lines, as the command line does.
std::vector<Diagnostic> overruled_lines(const Project& project) {
    const MachineChoice& choice = project.choice();
    std::vector<Diagnostic> warnings;
    for (const Setting& line : project.recipe().of_program) {
        if (project.lesson() || line.place.file != project.path()) continue;
        const auto overrule = [&](const std::string& winner) {
            warnings.push_back(
                {line.place,
                 fmt::format("this has no effect, as the controls have chosen {}", winner), true});
        };
        if (const auto preset = preset_in(line)) {
            if (!choice.machine.empty() && choice.machine != *preset) overrule(choice.machine);
            continue;
        }
        for (const std::string& setting : choice.settings) {
            if (lowercase(key_in(setting)) == lowercase(key_in(line.assignment)) &&
                setting != line.assignment)
                overrule(setting);
        }
    }
    return warnings;
}

std::vector<Diagnostic> warnings_of(const Project& project, const InstructionSet& instructions) {
    std::vector<Diagnostic> warnings = project.recipe().description().warnings();
    for (std::string& message : unknown_steps(project.machine(), instructions))
        warnings.push_back({{}, std::move(message), true});
    std::ranges::copy(overruled_lines(project), std::back_inserter(warnings));
    // A lesson explains its own program.
    if (!project.lesson())
        std::ranges::copy(project.program()->warnings, std::back_inserter(warnings));
    return warnings;
}

std::vector<Diagnostic> with_advice(std::vector<Diagnostic> errors) {
    for (Diagnostic& error : errors) {
        if (error.message.ends_with(std::strerror(ENOENT)))
            error.message += "; the web page has only the files of the examples";
        if (error.message.find("rasterlab list instructions") != std::string::npos)
            error.message += ", and so does Help";
    }
    return errors;
}

}  // namespace

Json Bridge::answer(const std::string& kind, const Json& request) {
    bytes.clear();
    if (kind == "catalog") return catalog_json(instructions_);
    if (kind == "example") return example_work(request.at("name"));
    if (kind == "suitingExample") return work_for_preset(request.at("preset"), instructions_);
    if (kind == "load") return load(request);
    if (kind == "change") return change(request);
    if (kind == "advance") return advance(request);
    if (kind == "command") return command(request);
    if (kind == "input") return input(request);
    if (kind == "describeBus") return describe_bus(request);
    if (kind == "runToFrame") return run_to_frame(request);
    if (kind == "machineFile") return download_json(player().project);
    if (kind == "filesNamedIn") return examples_named_in(request.at("text").get<std::string>());
    if (kind == "file") {
        bytes = read_file(example_path(request.at("name").get<std::string>()));
        return nullptr;
    }
    if (kind == "decodeText") {
        const std::vector<char> file = request.at("bytes");
        return decode_text({file.data(), file.size()}, "");
    }
    if (kind == "remedies") return remedy_buttons_json(project_for(request).recipe());
    if (kind == "tradeOffs") return trade_offs_json(project_for(request), request.at("planes"));
    throw std::logic_error("there is no request " + kind);
}

Player& Bridge::player() {
    if (!player_) throw InputError("no program runs");
    return *player_;
}

Project Bridge::project_for(const Json& request) const {
    const Work work(request.at("work"));
    return {work.save(), work.choice, instructions_};
}

Json Bridge::load(const Json& request) {
    try {
        const Work work(request.at("work"));
        if (player_) {
            project_->load(work.save(), work.choice);
            player_->judge_machine();
            player_->start_again();
        } else {
            project_.emplace(work.save(), work.choice, instructions_);
            player_.emplace(*project_, InputLog{})
                .session.set_printer([this](const std::string& line) {
                    if (printed_.size() == most_printed_lines) printed_.erase(printed_.begin());
                    printed_.push_back(line);
                });
        }
    } catch (const InputError& error) {
        return {{"machine", nullptr},
                {"diagnostics", diagnostics_json(with_advice(error.diagnostics()),
                                                 request.at("work").at("name"))}};
    }
    printed_.clear();
    return {
        {"machine", machine_json(*player_)},
        {"diagnostics", diagnostics_json(warnings_of(*project_, instructions_), project_->path())}};
}

/// Gives the user's settings as they would be after the change.
Json Bridge::change(const Json& request) {
    const Project& project = player().project;
    MachineRecipe recipe = project.recipe();
    recipe.choice.settings = request.at("before");
    const Json& change = request.at("change");
    if (change.contains("key"))
        return with_key(recipe.choice, project.machine(), change.at("key"), change.at("value"))
            .settings;
    if (change.contains("settings"))
        return with_settings(recipe.choice, change.at("settings")).settings;
    return moved_to(recipe, project.machine(), change.at("planes"), change.at("rate"))
        .choice.settings;
}

Json Bridge::send_picture(const Grid<Rgb>& picture, double aspect_ratio) {
    std::vector<std::uint32_t> pixels(picture.cells().size());
    std::ranges::transform(picture.cells(), pixels.begin(), [](Rgb color) {
        return 0xFF000000U | (color & 0xFFU) << 16U | (color & 0xFF00U) | (color >> 16U & 0xFFU);
    });
    bytes.assign(std::bit_cast<const char*>(pixels.data()), pixels.size() * sizeof(std::uint32_t));
    return {
        {"width", picture.width()}, {"height", picture.height()}, {"aspectRatio", aspect_ratio}};
}

/// Null if there is no picture, or no new one.
Json Bridge::draw(const Json& request) {
    const Session& session = player_->session;
    const VideoTiming& timing = session.machine().config().timing;
    const Json& picture = request.at("picture");
    const std::string view = picture.at("view");
    const std::string wanted = fmt::format("{} {} {} {}", picture.dump(), session.generation(),
                                           session.machine().now().time_since_epoch().count(),
                                           static_cast<int>(player_->look()));
    if (std::exchange(drawn_, wanted) == wanted || view == "tradeOffs" || session.replaying())
        return nullptr;
    if (view == "busMap") {
        const Grid<Rgb> map = draw_bus_map(session, true);
        return send_picture(map, map.width() * bus_map_stretch(timing) / map.height());
    }
    // The eyes' fields in turn would be a flashing light.
    if (const StereoPair& pair = session.stereo_pair(); session.machine().config().video.stereo) {
        if (pair.is_empty()) return nullptr;
        return picture.at("anaglyph")
                   ? send_picture(pair.anaglyph(), timing.aspect_ratio())
                   : send_picture(pair.side_by_side(), 2 * timing.aspect_ratio());
    }
    if (view == "pixels")
        return send_picture(session.machine().scanout().output().picture(), timing.aspect_ratio());
    const Rect box = fit_picture(timing, picture.at("width"), picture.at("height"));
    return send_picture(player_->monitor.render(player_->look(), {0, 0, std::max(1, box.width),
                                                                  std::max(1, box.height)}),
                        timing.aspect_ratio());
}

Json Bridge::advance(const Json& request) {
    Player& running = player();
    running.pacer.slowdown = request.at("slowdown");
    running.true_flicker = request.at("trueFlicker");
    running.emulate(request.at("picture").at("view") == "crt");
    return {{"picture", draw(request)},
            {"status", status_json(running)},
            {"figures", request.at("withFigures") ? figures_json(running) : Json()},
            {"printed", std::exchange(printed_, {})}};
}

Json Bridge::command(const Json& request) {
    Session& session = player().session;
    const std::string name = request.at("name");
    if (name == "pause") session.pause();
    if (name == "resume") session.resume();
    if (name == "instruction") session.step(StepUnit::instruction);
    if (name == "line") session.step(StepUnit::line);
    if (name == "field") session.step(StepUnit::field);
    return nullptr;
}

Json Bridge::input(const Json& request) {
    Player& running = player();
    const MachineConfig& machine = running.project.machine();
    if (request.contains("key")) {
        running.session.input().set_key(key_code(request.at("key")), request.at("isDown"));
    } else if (request.contains("buttons")) {
        running.point_at(point_in(request, {machine.timing.width(), machine.timing.height()}),
                         request.at("buttons"));
    } else {
        running.session.input().release_all();
    }
    return nullptr;
}

Json Bridge::describe_bus(const Json& request) {
    const Session& session = player().session;
    const VideoTiming& timing = session.machine().config().timing;
    const auto point = point_in(request, {timing.horizontal.total(), timing.lines_per_frame()});
    return point ? describe_bus_point(session, *point) : "";
}

/// At full speed. Gives what `run --json` prints, and the pixels of the last frame.
Json Bridge::run_to_frame(const Json& request) {
    Session& session = player().session;
    const Instant end = session.machine().beam().frame_start(request.at("frame"));
    while (session.is_behind(end)) session.run_slice(end);
    const MachineConfig& machine = session.machine().config();
    return {{"report", run_json(machine, RunSummary(session.simulation()))},
            {"picture", send_picture(session.machine().scanout().output().picture(),
                                     machine.timing.aspect_ratio())}};
}

}  // namespace rasterlab
