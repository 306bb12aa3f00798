// The definitions at the start of a VCD file (IEEE 1364, clause 18).
#pragma once

#include <unordered_map>

#include "time/units.hpp"
#include "waveforms/dump_words.hpp"

namespace rasterlab {

/// Numbers the short codes by which a dump names its variables.
class VcdCodes {
public:
    static constexpr int unknown = -1;

    /// Gives the same number for the same code.
    int add(std::string_view code);
    [[nodiscard]] int find(std::string_view code) const {
        if (code.size() > longest_short) return find_long(code);
        const std::size_t index = index_of(code);
        return index < short_.size() ? short_[index] : unknown;
    }
    [[nodiscard]] int size() const { return size_; }

private:
    static constexpr std::size_t longest_short = 2;

    static std::size_t index_of(std::string_view code) {
        std::size_t index = 0;
        for (const char c : code) index = index << 8U | static_cast<unsigned char>(c);
        return index;
    }
    [[nodiscard]] int find_long(std::string_view code) const;

    std::vector<int> short_;
    std::unordered_map<std::string, int> long_;
    int size_ = 0;
};

/// Some neighbouring bits of a variable.
struct SignalBits {
    int code = 0;
    int low = 0;  ///< counted from the last character of a value
    int width = 1;

    friend bool operator==(const SignalBits&, const SignalBits&) = default;
};

/// A wire or a bus. Some simulators dump each bit of a bus as a variable of its own.
struct DumpSignal {
    std::string scope;  ///< "tb.top"
    std::string name;
    std::vector<SignalBits> parts;  ///< the lowest first
    // The numbers that the design gives to its highest and its lowest bit.
    int left = 0;
    int right = 0;

    [[nodiscard]] std::string path() const { return scope.empty() ? name : scope + '.' + name; }
    [[nodiscard]] int width() const;
};

struct VcdHeader {
    static constexpr int max_variables = 500'000;
    static constexpr std::size_t max_signals = 50'000;
    static constexpr std::size_t longest_path = 4096;
    static constexpr int widest_signal = 256;

    /// Keeps only the signals whose name is `wanted`. Throws InputError.
    VcdHeader(DumpWords& words, const std::function<bool(std::string_view name)>& wanted);

    /// The unit of time, which is a power of ten. Without a `$timescale` it is 0.
    std::int64_t femtoseconds = 0;
    VcdCodes codes;
    std::vector<DumpSignal> signals;
    std::vector<std::string> first_paths;  ///< of a few variables, wanted or not
    // What `run --vcd` notes, as it dumps no clock and perhaps only one vertical sync.
    double pixel_clock_hz = 0;
    Duration frame_period{};
};

}  // namespace rasterlab
