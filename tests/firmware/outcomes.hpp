// What a program on a fresh bench comes to.
#pragma once

#include "rasterlab/bench.hpp"

namespace rasterlab {

inline std::int32_t r0_after(const std::string& program, BenchOptions options = {}) {
    Bench bench{std::move(options)};
    bench.run(program);
    return bench.register_value(0);
}

inline std::string failure_of(const std::string& program) {
    try {
        Bench().run(program);
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "no error";
}

}  // namespace rasterlab
