#include "reports/junit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

std::string tally_attributes(std::span<const TestResult> results) {
    return fmt::format(
        R"(tests="{}" failures="{}" errors="{}")", results.size(),
        std::ranges::count(results, TestResult::Verdict::failed, &TestResult::verdict),
        std::ranges::count(results, TestResult::Verdict::broken, &TestResult::verdict));
}

std::string test_case(const TestResult& result) {
    const std::string opening =
        fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                    xml_escaped(result.file), xml_escaped(result.name), result.host_time.count());
    if (result.verdict == TestResult::Verdict::passed) return opening + "/>\n";
    return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", opening,
                       result.verdict == TestResult::Verdict::failed ? "failure" : "error",
                       xml_escaped(result.message.substr(0, result.message.find('\n'))),
                       xml_escaped(result.message));
}

}  // namespace

std::string junit_xml(const std::vector<TestResult>& results) {
    std::string xml = fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n",
                                  tally_attributes(results));
    for (auto first = results.begin(); first != results.end();) {
        const auto end = std::find_if(first, results.end(), [&](const TestResult& result) {
            return result.file != first->file;
        });
        xml += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_escaped(first->file),
                           tally_attributes({first, end}));
        for (; first != end; ++first) xml += test_case(*first);
        xml += "  </testsuite>\n";
    }
    return xml + "</testsuites>\n";
}

}  // namespace rasterlab
