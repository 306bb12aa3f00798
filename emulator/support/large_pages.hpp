// An allocator that asks Linux for large pages. Drawing goes down the rows of a large buffer, and
// with small pages the host would have to look up a new page for each row.
#pragma once

#include <cstddef>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace rasterlab {

template <typename T>
struct LargePages {
    using value_type = T;

    LargePages() = default;
    template <typename Other>
    explicit LargePages(const LargePages<Other>& /*other*/) {}

    static T* allocate(std::size_t count) {
        void* const block = ::operator new(count * sizeof(T), alignment_of(count));
#ifdef __linux__
        // It is only a hint, so a refusal does no harm.
        if (is_large(count)) madvise(block, count * sizeof(T), MADV_HUGEPAGE);
#endif
        return static_cast<T*>(block);
    }
    static void deallocate(T* block, std::size_t count) {
        ::operator delete(block, alignment_of(count));
    }
    friend bool operator==(LargePages, LargePages) = default;

private:
    static constexpr std::size_t page_bytes = std::size_t{2} << 20U;
    static constexpr std::size_t cache_line_bytes = 64;

    static bool is_large([[maybe_unused]] std::size_t count) {
#ifdef __linux__
        return count * sizeof(T) >= page_bytes;
#else
        return false;
#endif
    }
    static std::align_val_t alignment_of(std::size_t count) {
        return std::align_val_t{is_large(count) ? page_bytes : cache_line_bytes};
    }
};

}  // namespace rasterlab
