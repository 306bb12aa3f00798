// A test must not pass because its checks never ran.
#pragma once

#include "processor/processor.hpp"

namespace rasterlab {

// The test is the code from the program's entry to its end, and the processor has stopped.

/// An error if it stopped while a check of the test was still ahead.
std::optional<Diagnostic> find_skipped_check(const Processor& processor);
bool ran_any_check(const Processor& processor);

}  // namespace rasterlab
