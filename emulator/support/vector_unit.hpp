// The host's vector instructions, chosen at run time. A loop that uses them takes the unit as an
// argument, so that tests can hold each one that the host has against the plain definition.
#pragma once

#include <cstdint>

#ifdef __x86_64__
#define RASTERLAB_FOR_AVX2 [[gnu::target("avx2")]]
#else
#define RASTERLAB_FOR_AVX2
#endif

namespace rasterlab {

/// Each has all of those before it.
enum class VectorUnit : std::uint8_t {
    base,  ///< what the compiler assumes anyway
    avx2,
    avx512,  ///< with permutations of bytes (VBMI)
};

inline VectorUnit best_vector_unit() {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512vbmi")) return VectorUnit::avx512;
    if (__builtin_cpu_supports("avx2")) return VectorUnit::avx2;
#endif
    return VectorUnit::base;
}

}  // namespace rasterlab
