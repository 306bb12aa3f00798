// A size and a rate, in the spellings that people use.
#pragma once

#include <optional>
#include <string_view>

#include "video/formula_modes.hpp"

namespace rasterlab {

struct SpeltRequest {
    enum class Spelling : std::uint8_t {
        plain,       ///< `WxH`, `WxHi@R`, `WxH-R`
        tool,        ///< `WxH_R`, as cvt and gtf name their results
        television,  ///< `1080p60`, `480i`, `WxHp60`
    };

    ModeRequest request;
    Spelling spelling = Spelling::plain;
    bool rate_was_of_frames = false;  ///< as in `1080i25`; `request` has twice the rate
};

/// Nothing unless `text`, in lower case, has one of the shapes. Throws InputError if it has one,
/// with numbers beyond the limits.
std::optional<SpeltRequest> parse_request(std::string_view text);

}  // namespace rasterlab
