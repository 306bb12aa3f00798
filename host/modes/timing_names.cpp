#include "modes/timing_names.hpp"

#include <array>
#include <map>

#include "support/text.hpp"

namespace rasterlab {
namespace {

struct Synonyms {
    TimingPart part;
    std::string_view names;  ///< `?` is `h` or `v`, and `A/B` has the two axes
};

constexpr auto timing_synonyms = std::to_array<Synonyms>({
    {TimingPart::active,
     "?active ?res ?display ?disp ?visible ?visiblearea ?activevideo ?activearea ?resolution "
     "xres/yres hactivepixels/vactivelines ?size ?view ?va ?act ?pixels"},
    {TimingPart::size, "width/height"},
    {TimingPart::front,
     "?front ?fp ?fpd ?frontporch ?fporch ?syncfrontporch ?syncfp rightmargin/lowermargin "
     "hfront/vbottom"},
    {TimingPart::sync,
     "?sync ?synclen ?synclength ?syncwidth ?syncpulse ?syncpulsewidth ?pulse ?pulsewidth ?pw ?sw "
     "?spw ?sa ?sp ?syncpw"},
    {TimingPart::back,
     "?back ?bp ?bpd ?backporch ?bporch ?syncbackporch ?syncbp leftmargin/uppermargin hback/vtop"},
    {TimingPart::sync_start, "?syncstart"},
    {TimingPart::sync_end, "?syncend"},
    {TimingPart::total, "?total"},
    {TimingPart::to_back_end, "accumulated?bp"},
    {TimingPart::to_active_end, "accumulatedactivew/accumulatedactiveh"},
    {TimingPart::to_total_end, "totalwidth/totalheigh"},
    {TimingPart::positive,
     "?syncactive ?syncpositive ?syncpolarity ?syncpol ?polarity ?pol ?spolarity ?spol "
     "?syncidlelow"},
    {TimingPart::negative, "?syncinvert"},
    {TimingPart::clock_hz, "clockfrequency pixelclockhz pixelclkhz pclkhz freqwrite"},
    {TimingPart::clock_khz, "pixelclockkhz pixelclkkhz pclkkhz"},
    {TimingPart::clock_mhz, "pixelclockmhz pixelclkmhz pclkmhz dpiclockfreqmhz dpiclkmhz"},
    {TimingPart::clock,
     "clock pixclock pixelclock pixelclk pixclk pclk pixelfreq pclkfreq dotclock"},
    {TimingPart::flags, "flags vmode"},
    {TimingPart::interlaced, "interlaced interlace"},
    {TimingPart::doublescan, "doublescan"},
    {TimingPart::scans, "vscan vscans"},
    {TimingPart::extra_line, "vextraline"},
    {TimingPart::double_clock, "doubleclk"},
});

const std::map<std::string, TimingName>& timing_names() {
    static const std::map<std::string, TimingName> all = [] {
        std::map<std::string, TimingName> names;
        for (const auto& [part, synonyms] : timing_synonyms) {
            for (const std::string_view synonym : split_words(synonyms)) {
                std::string across(split(synonym, '/').front());
                std::string down(split(synonym, '/').back());
                if (const std::size_t mark = synonym.find('?'); mark != std::string_view::npos) {
                    across[mark] = 'h';
                    down[mark] = 'v';
                }
                names.insert({{across, {part, false}}, {down, {part, true}}});
            }
        }
        return names;
    }();
    return all;
}

/// In lower case. A word ends at `_` or `-`, and before a capital that follows a small letter.
std::vector<std::string> words_of_name(std::string_view name) {
    std::vector<std::string> words(1);
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool is_mark = name[i] == '_' || name[i] == '-';
        if (is_mark || (i > 0 && name[i] >= 'A' && name[i] <= 'Z' && name[i - 1] >= 'a'))
            words.emplace_back();
        if (!is_mark) words.back() += lowercase(name.substr(i, 1));
    }
    if (words.back() == "c" || words.back() == "g") words.pop_back();  // a constant, or a generic
    for (std::string& word : words) {
        if (word == "hor" || word == "horiz" || word == "horizontal") word = "h";
        if (word == "ver" || word == "vert" || word == "vertical") word = "v";
    }
    return words;
}

}  // namespace

std::optional<TimingName> timing_name_of(std::string_view name) {
    constexpr std::size_t longest = 100;
    if (name.size() > longest) return std::nullopt;
    std::string rest;
    const std::vector<std::string> words = words_of_name(name);
    for (const std::string& word : words) rest += word;
    std::string prefix;
    for (const std::string& word : words) {
        if (const auto found = timing_names().find(rest); found != timing_names().end())
            return TimingName{found->second.part, found->second.is_vertical, prefix};
        if (!word.empty()) prefix += (prefix.empty() ? "" : "_") + word;
        rest.erase(0, word.size());
    }
    return std::nullopt;
}

}  // namespace rasterlab
