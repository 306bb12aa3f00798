#include "window/glyphs.hpp"

#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <bit>
#include <fstream>
#include <memory>
#include <utility>

#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr char32_t last_built_in = 0xFF;

struct SystemFont {
    std::string path;
    int index = 0;  ///< within a collection
    std::vector<ImWchar> ranges;
};

/// The font's file, if ImGui can draw from it: it takes plain outlines only.
std::optional<SystemFont> usable_font(const FcPattern* font) {
    FcChar8* path = nullptr;
    FcBool outline = FcFalse;
    FcBool color = FcFalse;
    FcBool variable = FcFalse;
    FcChar8* format = nullptr;
    int index = 0;
    if (FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch ||
        FcPatternGetString(font, FC_FONTFORMAT, 0, &format) != FcResultMatch)
        return std::nullopt;
    FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
    FcPatternGetBool(font, FC_COLOR, 0, &color);
    FcPatternGetBool(font, FC_VARIABLE, 0, &variable);
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    // The index's upper half names an instance of a variable font; those of CFF2 are unreadable.
    const bool varies = variable != FcFalse || index > 0xFFFF;
    const bool is_cff = std::string_view(std::bit_cast<const char*>(format)) == "CFF";
    if (outline == FcFalse || color != FcFalse || (varies && is_cff)) return std::nullopt;
    SystemFont found{std::bit_cast<const char*>(path), index & 0xFFFF, {}};
    std::string tag(4, ' ');
    std::ifstream(found.path, std::ios::binary).read(tag.data(), std::ssize(tag));
    if (tag != std::string_view("\0\1\0\0", 4) && tag != "OTTO" && tag != "ttcf")
        return std::nullopt;
    return found;
}

/// Moves each character to the first font that has it, by the user's order for "monospace".
std::vector<SystemFont> share_out(std::set<char32_t>& characters) {
    std::vector<SystemFont> chosen;
    if (characters.empty()) return chosen;
    const std::unique_ptr<FcConfig, void (*)(FcConfig*)> config(FcInitLoadConfigAndFonts(),
                                                                FcConfigDestroy);
    const std::unique_ptr<FcPattern, void (*)(FcPattern*)> wish(
        FcNameParse(std::bit_cast<const FcChar8*>(&"monospace")), FcPatternDestroy);
    if (!config || !wish) return chosen;
    FcConfigSubstitute(config.get(), wish.get(), FcMatchPattern);
    FcDefaultSubstitute(wish.get());
    FcResult result{};
    const std::unique_ptr<FcFontSet, void (*)(FcFontSet*)> fonts(
        FcFontSort(config.get(), wish.get(), FcFalse, nullptr, &result), FcFontSetDestroy);
    for (int i = 0; fonts && i < fonts->nfont; ++i) {
        FcCharSet* covered = nullptr;
        if (FcPatternGetCharSet(fonts->fonts[i], FC_CHARSET, 0, &covered) != FcResultMatch)
            continue;
        const auto has = [&](char32_t character) {
            return character <= IM_UNICODE_CODEPOINT_MAX &&
                   FcCharSetHasChar(covered, character) != FcFalse;
        };
        if (std::ranges::none_of(characters, has)) continue;
        std::optional<SystemFont> font = usable_font(fonts->fonts[i]);
        if (!font) continue;
        for (const char32_t character : characters) {
            if (has(character))
                font->ranges.insert(font->ranges.end(), 2, static_cast<ImWchar>(character));
        }
        font->ranges.push_back(0);
        std::erase_if(characters, has);
        chosen.push_back(std::move(*font));
    }
    return chosen;
}

}  // namespace

void Glyphs::want(std::string_view text) {
    while (!text.empty()) {
        const char32_t character = take_character(text).value_or(replacement_character);
        if (character > last_built_in && wanted_.insert(character).second) fresh_.insert(character);
    }
}

std::optional<char32_t> Glyphs::fill(ImFontAtlas& atlas, int scale) {
    atlas.Clear();
    ranges_.clear();
    ImFontConfig config;
    config.SizePixels = 13.0F * static_cast<float>(scale);
    config.OversampleH = 1;
    config.PixelSnapH = true;
#if IMGUI_VERSION_NUM >= 19260
    atlas.AddFontDefaultBitmap(&config);
#else
    atlas.AddFontDefault(&config);
#endif
    config.MergeMode = true;
    config.RasterizerMultiply = 1.4F;  // thin strokes look dim beside the bitmap font
    std::set<char32_t> lacking = wanted_;
    for (SystemFont& font : share_out(lacking)) {
        config.FontNo = static_cast<decltype(config.FontNo)>(font.index);
        atlas.AddFontFromFileTTF(font.path.c_str(), config.SizePixels, &config,
                                 ranges_.emplace_back(std::move(font.ranges)).data());
    }
    for (const char32_t character : std::exchange(fresh_, {})) {
        if (lacking.contains(character)) return character;
    }
    return std::nullopt;
}

void want_glyphs(std::string_view text) {
    static_cast<Glyphs*>(ImGui::GetIO().UserData)->want(text);
}

}  // namespace rasterlab
