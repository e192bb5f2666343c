#pragma once

#include <cstddef>

namespace sideman::test {

/// Counts this thread's calls to the allocator while it lives: malloc, new, free and their kin, in any
/// library.
class AllocationGuard {
public:
  AllocationGuard() noexcept;
  std::size_t count() const noexcept;

private:
  std::size_t before_;
};

} // namespace sideman::test
