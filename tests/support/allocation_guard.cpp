#include "support/allocation_guard.hpp"

#include <cerrno>

namespace {
constinit thread_local std::size_t allocatorCalls = 0;
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)

// A sanitizer owns the allocator, and reports to these hooks.
extern "C" {
void __sanitizer_malloc_hook(const volatile void*, std::size_t) {
  ++allocatorCalls;
}
void __sanitizer_free_hook(const volatile void*) {
  ++allocatorCalls;
}
}

#else

// These take the place of glibc's functions in the whole process, and pass each call on.
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
void __libc_free(void*);

void* malloc(std::size_t size) noexcept {
  ++allocatorCalls;
  return __libc_malloc(size);
}
void* calloc(std::size_t count, std::size_t size) noexcept {
  ++allocatorCalls;
  return __libc_calloc(count, size);
}
void* realloc(void* block, std::size_t size) noexcept {
  ++allocatorCalls;
  return __libc_realloc(block, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  ++allocatorCalls;
  return __libc_memalign(alignment, size);
}
int posix_memalign(void** block, std::size_t alignment, std::size_t size) noexcept {
  *block = aligned_alloc(alignment, size);
  return *block == nullptr ? ENOMEM : 0;
}
void free(void* block) noexcept {
  allocatorCalls += block == nullptr ? 0 : 1;
  __libc_free(block);
}
}

#endif

namespace sideman::test {

AllocationGuard::AllocationGuard() noexcept : before_(allocatorCalls) {}

std::size_t AllocationGuard::count() const noexcept {
  return allocatorCalls - before_;
}

} // namespace sideman::test
