#pragma once

#include <string>
#include <vector>

#include "time/units.hpp"

namespace rasterlab {

struct TestResult {
    enum class Verdict : std::uint8_t {
        passed,
        failed,
        broken,  ///< it could not be run
    };

    std::string file;
    std::string name;
    Verdict verdict = Verdict::passed;
    std::string message{};
    Seconds host_time{};
};

/// A suite for each file; a file's results are adjacent.
std::string junit_xml(const std::vector<TestResult>& results);

}  // namespace rasterlab
