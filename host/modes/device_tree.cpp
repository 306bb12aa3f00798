#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <utility>

#include "modes/text_formats.hpp"

namespace rasterlab {
namespace {

struct TreeNode {
    std::string name;
    Place place;
    std::map<std::string, std::string> properties{};
};

/// The Raspberry Pi's overlays have short names for the binding's.
std::string binding_name(std::string_view name) {
    static const std::map<std::string_view, std::string_view> names{
        {"hfp", "hfront-porch"}, {"hsync", "hsync-len"}, {"hbp", "hback-porch"},
        {"vfp", "vfront-porch"}, {"vsync", "vsync-len"}, {"vbp", "vback-porch"}};
    const auto found = names.find(name);
    return std::string(found == names.end() ? name : found->second);
}

void set_property(TreeNode& node, std::string_view statement) {
    const std::size_t equals = std::min(statement.find('='), statement.size());
    node.properties[binding_name(lowercase(trim(statement.substr(0, equals))))] =
        with_spaces_for("=<>()", std::string(statement.substr(equals)));
}

/// A value is one cell, or the least, the typical and the most.
int typical_value(const TreeNode& node, const std::string& name, int most) {
    const auto found = node.properties.find(name);
    if (found == node.properties.end()) throw InputError(fmt::format("'{}' is missing", name));
    const auto cells = split_words(found->second);
    if (cells.size() != 1 && cells.size() != 3)
        throw InputError(fmt::format("'{}' takes one number or three, not {}", name, cells.size()));
    return parse_count(cells[cells.size() / 2], most);
}

VideoTiming node_timing(const TreeNode& node) {
    const auto axis = [&](const std::string& letter) {
        const auto count = [&](const char* name) {
            return typical_value(node, letter + name, max_axis_total);
        };
        // An overlay's syncs are positive unless inverted.
        const bool positive =
            node.properties.contains(letter + "sync-active")
                ? count("sync-active") != 0
                : node.name == "dtparam" && !node.properties.contains(letter + "sync-invert");
        return Axis{count("active"), count("front-porch"), count("sync-len"), count("back-porch"),
                    positive};
    };
    const int hz = typical_value(node, "clock-frequency", std::numeric_limits<int>::max());
    return {checked_pixel_clock(hz), axis("h"), axis("v"), node.properties.contains("interlaced"),
            node.properties.contains("doublescan")};
}

void add_node(const TreeNode& node, ModeCollector& modes) {
    constexpr std::array marks{"hactive", "vactive", "hfront-porch", "hback-porch"};
    if (std::ranges::none_of(marks,
                             [&](const char* name) { return node.properties.contains(name); }))
        return;
    if (node.properties.contains("doubleclk")) modes.warn(node.place, "'doubleclk' is ignored");
    modes.add(node.place, mode_entry(node.name), [&] { return node_timing(node); }, node.name);
}

/// Splits the source into statements, whatever its lines and comments.
class TreeReader {
public:
    explicit TreeReader(ModeCollector& modes) : modes_(modes) {}

    void read(const TextLine& line) {
        if (open_.empty()) open_.push_back({"", line.place()});  // for properties pasted bare
        const std::string_view text = line.text();
        for (std::size_t at = 0; at < text.size(); ++at) {
            const std::string_view pair = text.substr(at, 2);
            if (pair == (in_comment_ ? "*/" : "/*")) {
                in_comment_ = !in_comment_;
                ++at;
            } else if (!in_comment_) {
                if (pair == "//") break;
                take(text[at], line);
            }
        }
        // A title above the source is no statement, but a value may go on in the next line.
        if (!contains(statement_, "<") && !trim(statement_).ends_with('='))
            heading_ = std::exchange(statement_, {});
        if (statement_.size() > longest_statement) statement_.clear();
        statement_ += ' ';
    }

    void finish() {
        for (const TreeNode& node : open_) add_node(node, modes_);
    }

private:
    static constexpr std::size_t deepest_node = 64;
    static constexpr std::size_t longest_statement = 1000;

    void take(char c, const TextLine& line) {
        if (c == '{' && open_.size() < deepest_node) {
            const auto words = split_words(trim(statement_).empty() ? heading_ : statement_);
            open_.push_back({std::string(words.empty() ? "" : words.back()), line.place()});
        } else if (c == '}' && open_.size() > 1) {
            add_node(open_.back(), modes_);
            open_.pop_back();
        } else if (c == ';') {
            set_property(open_.back(), statement_);
        } else {
            statement_ += c;
            return;
        }
        statement_.clear();
    }

    ModeCollector& modes_;
    std::vector<TreeNode> open_;
    std::string statement_;
    std::string heading_;  ///< the line before, for a brace on a line of its own
    bool in_comment_ = false;
};

}  // namespace

void read_device_tree(TextLines lines, ModeCollector& modes) {
    TreeReader reader(modes);
    TreeNode overlay{"dtparam", {}};
    for (const TextLine& line : lines) {
        const std::string_view text = trim(line.text());
        if (!text.starts_with("dtparam=") && !text.starts_with("dtoverlay=")) {
            reader.read(line);
            continue;
        }
        if (overlay.place.line == 0) overlay.place = line.place();
        for (const std::string_view item :
             split(text.substr(0, text.find('#')).substr(text.find('=') + 1), ','))
            set_property(overlay, item);
    }
    reader.finish();
    add_node(overlay, modes);
}

}  // namespace rasterlab
