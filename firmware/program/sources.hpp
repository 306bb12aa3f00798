#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "support/diagnostic.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace rasterlab {

/// A `Place`, compactly. Line 0 is nowhere.
struct Location {
    int file = 0;
    int line = 0;
    int column = 0;

    friend auto operator<=>(const Location&, const Location&) = default;
};

/// The text of a program: its main file, then those that it includes.
class Sources {
public:
    Sources() = default;
    Sources(const Sources&) = delete;
    Sources& operator=(const Sources&) = delete;
    ~Sources() = default;

    /// Returns the file's number.
    int add(std::string name, std::string text) {
        File& file = files_.emplace_back(File{std::move(name), std::move(text), {}});
        file.lines = split(file.text, '\n');
        if (file.lines.back().empty()) file.lines.pop_back();
        return int_size(files_) - 1;
    }

    [[nodiscard]] int count() const { return int_size(files_); }
    [[nodiscard]] const std::string& name(int file) const { return files_[to_size(file)].name; }
    [[nodiscard]] const std::string& text(int file) const { return files_[to_size(file)].text; }
    [[nodiscard]] int line_count(int file) const { return int_size(files_[to_size(file)].lines); }
    /// `line` counts from 1.
    [[nodiscard]] std::string_view line(int file, int line) const {
        return files_[to_size(file)].lines[to_size(line - 1)];
    }
    [[nodiscard]] Place place(Location at) const {
        return {name(at.file), at.line, at.column,
                at.line == 0 ? "" : std::string(line(at.file, at.line))};
    }
    /// `FILE:LINE`.
    [[nodiscard]] std::string reference(Location at) const {
        return name(at.file) + ":" + std::to_string(at.line);
    }
    /// A line to append to a message about code that the macro call at `call` expanded to.
    [[nodiscard]] std::string call_note(Location call) const {
        if (call.line == 0) return {};
        return "\n" + reference(call) + ": note: in the macro used here";
    }

private:
    struct File {
        std::string name;
        std::string text;
        std::vector<std::string_view> lines;
    };

    std::deque<File> files_;  ///< never moves them, which keeps the views valid
};

}  // namespace rasterlab
