#include "crt/phosphor.hpp"

#include <complex>
#include <numbers>

namespace rasterlab {
namespace {

struct Term {
    double brightness;  ///< at the flash
    double lifetime_ms;
};

Phosphor fitted(std::array<Term, 3> terms, std::array<float, 3> tint) {
    double total = 0;
    for (const Term& term : terms) total += term.brightness * term.lifetime_ms;
    Phosphor phosphor{{}, tint};
    for (std::size_t i = 0; i < terms.size(); ++i) {
        phosphor.decays[i] = {terms[i].brightness * terms[i].lifetime_ms / total,
                              Seconds{terms[i].lifetime_ms / 1000}};
    }
    return phosphor;
}

// In the order of `PhosphorKind`. P1, P3, P4 and P31 pass through Tektronix's 1966 times to 10%,
// 1% and 0.1%. P22 (short) and P39 (150 ms to 10%) are estimates. The tints are by eye.
const std::array phosphors{
    fitted({{{0.95, 0.12}, {0.049, 1.2}, {0.001, 6}}}, {1, 1, 1}),
    fitted({{{0.32445, 3.8589}, {0.66978, 14}, {0.005773, 30}}}, {0.03F, 1, 0.05F}),
    fitted({{{0.53962, 4.8043}, {0.45518, 11.5}, {0.005199, 25}}}, {1, 0.55F, 0.01F}),
    fitted({{{0.94075, 0.11}, {0.05396, 1.5}, {0.005294, 12}}}, {0.9F, 0.95F, 1}),
    fitted({{{0.94292, 0.1166}, {0.05116, 2}, {0.005917, 18}}}, {0.06F, 1, 0.25F}),
    fitted({{{0.3, 30}, {0.695, 75.5}, {0.005, 200}}}, {0.05F, 1, 0.03F}),
};

}  // namespace

const Phosphor& phosphor_of(PhosphorKind kind) {
    return phosphors[static_cast<std::size_t>(kind)];
}

double Phosphor::afterglow(Seconds time) const {
    double then = 0;
    double at_flash = 0;
    for (const Decay& decay : decays) {
        const double brightness = decay.energy / decay.lifetime.count();
        at_flash += brightness;
        then += brightness * std::exp(-time / decay.lifetime);
    }
    return then / at_flash;
}

double Phosphor::share_in_alternate(Seconds delay, Seconds period) const {
    double share = 0;
    for (const auto& [energy, lifetime] : decays)
        share += energy * std::exp(-delay / lifetime) / (1 + std::exp(-period / lifetime));
    return share;
}

double Phosphor::modulation(double hz) const {
    std::complex<double> response;
    for (const Decay& decay : decays) {
        response += decay.energy /
                    std::complex<double>(1, 2 * std::numbers::pi * hz * decay.lifetime.count());
    }
    return 2 * std::abs(response);
}

}  // namespace rasterlab
