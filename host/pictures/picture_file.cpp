// Tells the kinds of picture files apart.
#include <fmt/format.h>

#include <algorithm>

#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

bool is_pcx(std::string_view bytes) {
    return bytes.size() >= 4 && bytes[0] == '\n' && static_cast<unsigned char>(bytes[1]) <= 5 &&
           (bytes[2] == 0 || bytes[2] == 1) && bytes[3] >= 1 && bytes[3] <= 8;
}

bool is_ilbm(std::string_view bytes) {
    return bytes.starts_with("FORM") && bytes.size() >= 12 &&
           (bytes.substr(8, 4) == "ILBM" || bytes.substr(8, 4) == "PBM ");
}

Picture parse_other_picture(std::string_view bytes, Findings& findings) {
    if (bytes.starts_with("GIF8")) return parse_gif(bytes, findings);
    if (bytes.starts_with("BM")) return parse_bmp(bytes, findings);
    if (bytes.starts_with("\xFF\xD8\xFF")) return parse_jpeg(bytes, findings);
    if (may_be_tga(bytes)) return parse_tga(bytes, findings);
    if (is_pcx(bytes)) return parse_pcx(bytes, findings);
    return is_ilbm(bytes) ? parse_ilbm(bytes, findings) : parse_pnm(bytes, findings);
}

}  // namespace

Picture parse_picture(std::string_view bytes, const std::string& file_name) {
    Findings findings(file_name);
    Picture picture = bytes.starts_with(png_magic) ? parse_png(bytes, file_name)
                                                   : parse_other_picture(bytes, findings);
    if (std::ranges::count(picture.opaque, 0) == 0) picture.opaque.clear();
    if (picture.partly_clear > 0) {
        findings.warn(fmt::format(
            "{} of its pixels are partly clear; those with less than half alpha are left out, "
            "and the others are opaque",
            picture.partly_clear));
    }
    std::ranges::copy(findings.warnings(), std::back_inserter(picture.warnings));
    return picture;
}

}  // namespace rasterlab
