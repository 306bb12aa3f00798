#include "waveforms/vcd_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

using SectionWords = std::vector<std::string>;

[[noreturn]] void fail_at_early_end(const DumpWords& words) {
    words.fail("the dump ends before $enddefinitions");
}

/// The first words up to `$end`.
SectionWords section_words(DumpWords& words) {
    constexpr std::size_t most = 16;
    SectionWords all;
    for (std::string_view word = words.next(); word != "$end"; word = words.next()) {
        if (word.empty()) fail_at_early_end(words);
        if (all.size() < most) all.emplace_back(word.substr(0, VcdHeader::longest_path));
    }
    return all;
}

std::string joined(std::span<const std::string> words) {
    std::string text;
    for (const std::string& word : words) text += word;
    return text;
}

std::int64_t timescale_of(const SectionWords& section, const DumpWords& words) {
    const std::string text = lowercase(joined(section));
    std::int64_t femtoseconds = 1;
    for (const std::string unit : {"fs", "ps", "ns", "us", "ms", "s"}) {
        for (const char* number : {"1", "10", "100"}) {
            if (text == number + unit) return femtoseconds;
            femtoseconds *= 10;
        }
    }
    words.fail(fmt::format("a timescale is 1, 10 or 100 and a unit from s to fs, not {}",
                           quoted_word(text)));
}

/// Removes "[7:0]" or "[3]" from the end of `name`, and gives its two numbers.
std::optional<std::pair<int, int>> take_range(std::string& name) {
    constexpr std::int64_t most = 1 << 28;
    const std::size_t open = name.rfind('[');
    if (open == std::string::npos || open == 0 || !name.ends_with(']')) return std::nullopt;
    const auto ends = split(std::string_view(name).substr(open + 1, name.size() - open - 2), ':');
    const auto left = parse_integer(ends.front());
    const auto right = parse_integer(ends.back());
    if (!left || !right || std::clamp(*left, -most, most) != *left ||
        std::clamp(*right, -most, most) != *right)
        return std::nullopt;
    name.resize(open);
    return std::pair{static_cast<int>(*left), static_cast<int>(*right)};
}

class DefinitionReader {
public:
    DefinitionReader(VcdHeader& header, DumpWords& words) : header_(header), words_(words) {}

    void open_scope(const SectionWords& section) {
        lengths_.push_back(scope_.size());
        scope_ += (scope_.empty() ? "" : ".") + (section.size() < 2 ? "" : section[1]);
        if (scope_.size() + lengths_.size() > VcdHeader::longest_path)
            words_.fail(fmt::format("the path of a scope may have at most {} characters",
                                    VcdHeader::longest_path));
    }

    void close_scope() {
        if (lengths_.empty()) words_.fail("this $upscope has no $scope");
        scope_.resize(lengths_.back());
        lengths_.pop_back();
    }

    void add_variable(const SectionWords& section,
                      const std::function<bool(std::string_view)>& wanted) {
        constexpr std::size_t paths_shown = 12;
        constexpr std::size_t longest_code = 32;
        constexpr std::array<std::string_view, 5> no_pins{"real", "realtime", "parameter", "event",
                                                          "string"};
        const std::int64_t width = section.size() < 4 ? -1 : parse_integer(section[1]).value_or(-1);
        if (width < 0 || section[2].size() > longest_code)
            words_.fail("expected $var, a type, a width, a short code, a name and $end");
        const int code = header_.codes.add(section[2]);
        if (header_.codes.size() > VcdHeader::max_variables) fail_with_too_many();
        DumpSignal signal{scope_, joined(std::span(section).subspan(3)), {}};
        const auto range = take_range(signal.name);
        if (signal.name.starts_with('\\')) signal.name.erase(0, 1);
        if (header_.first_paths.size() < paths_shown) header_.first_paths.push_back(signal.path());
        if (width == 0 || width > VcdHeader::widest_signal ||
            std::ranges::count(no_pins, section[0]) > 0 || !wanted(signal.name))
            return;
        signal.parts = {{code, 0, static_cast<int>(width)}};
        signal.left = static_cast<int>(width) - 1;
        if (range && std::abs(range->first - range->second) + 1 == width)
            std::tie(signal.left, signal.right) = *range;
        if (++kept_ > VcdHeader::max_signals) fail_with_too_many();
        auto& same_path = found_[signal.path()];
        same_path.try_emplace(signal.right, std::move(signal));
    }

    void take_comment(const SectionWords& section) {
        if (section.size() != 2) return;
        if (section[0] == "pixel_clock_hz:")
            header_.pixel_clock_hz = parse_real(section[1]).value_or(0);
        if (section[0] == "frame_ps:")
            header_.frame_period = Duration{parse_integer(section[1]).value_or(0)};
    }

    /// Joins the bits that were dumped one by one.
    void finish() {
        for (auto& [path, pieces] : found_) {
            DumpSignal& whole = header_.signals.emplace_back(pieces.begin()->second);
            for (const auto& [right, piece] : pieces) {
                if (right != whole.left + 1) continue;
                whole.parts.push_back(piece.parts.front());
                whole.left = piece.left;
            }
        }
    }

private:
    [[noreturn]] void fail_with_too_many() const {
        words_.fail(fmt::format(
            "a dump may have at most {} variables, and {} with the name of a pin; dump only the "
            "top module",
            VcdHeader::max_variables, VcdHeader::max_signals));
    }

    VcdHeader& header_;
    DumpWords& words_;
    std::string scope_;
    std::vector<std::size_t> lengths_;  ///< of `scope_`, before each open one
    std::map<std::string, std::map<int, DumpSignal>> found_;
    std::size_t kept_ = 0;
};

}  // namespace

int VcdCodes::add(std::string_view code) {
    if (const int number = find(code); number != unknown) return number;
    if (code.size() > longest_short) {
        long_.emplace(code, size_);
    } else {
        short_.resize(std::max(short_.size(), index_of(code) + 1), unknown);
        short_[index_of(code)] = size_;
    }
    return size_++;
}

int VcdCodes::find_long(std::string_view code) const {
    const auto found = long_.find(std::string(code));
    return found == long_.end() ? unknown : found->second;
}

int DumpSignal::width() const {
    int sum = 0;
    for (const SignalBits& part : parts) sum += part.width;
    return sum;
}

VcdHeader::VcdHeader(DumpWords& words, const std::function<bool(std::string_view)>& wanted) {
    DefinitionReader reader(*this, words);
    for (bool is_first = true;; is_first = false) {
        std::string word(words.next());
        if (is_first && word.empty()) throw InputError({words.file_name()}, "it is empty");
        if (is_first && word.starts_with("\xEF\xBB\xBF")) word.erase(0, 3);
        if (word.empty()) fail_at_early_end(words);
        if (!word.starts_with('$'))
            words.fail(fmt::format("{}expected a definition such as $var, but got {}",
                                   is_first ? "this is neither VCD nor FST: " : "",
                                   quoted_word(word)));
        if (word == "$end") continue;
        const SectionWords section = section_words(words);
        if (word == "$enddefinitions") break;
        if (word == "$timescale") femtoseconds = timescale_of(section, words);
        if (word == "$scope") reader.open_scope(section);
        if (word == "$upscope") reader.close_scope();
        if (word == "$var") reader.add_variable(section, wanted);
        if (word == "$comment") reader.take_comment(section);
    }
    reader.finish();
}

}  // namespace rasterlab
