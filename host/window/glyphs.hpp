// The window's font: ImGui's own for Latin-1, and the system's fonts for whatever else is shown.
#pragma once

#include <imgui.h>

#include <optional>
#include <set>
#include <string_view>
#include <vector>

namespace rasterlab {

class Glyphs {
public:
    /// Notes the characters of UTF-8 text, for the next `fill`.
    void want(std::string_view text);
    [[nodiscard]] bool wants_more() const { return !fresh_.empty(); }
    /// Replaces the atlas's fonts. Returns a newly wanted character that no font has, if any.
    std::optional<char32_t> fill(ImFontAtlas& atlas, int scale);

private:
    std::set<char32_t> wanted_;
    std::set<char32_t> fresh_;  ///< wanted since the last `fill`
    /// For each font, first and last characters in pairs, then 0. The atlas points into these.
    std::vector<std::vector<ImWchar>> ranges_;
};

/// Text that is to be drawn passes through here, so that the next frame has its glyphs.
void want_glyphs(std::string_view text);

}  // namespace rasterlab
