#pragma once

#include "music/units.hpp"
#include "support/places.hpp"

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sideman::test {

/// Long enough for a machine that is busy with other work. Only a failing test waits this long.
inline constexpr Seconds kPatience = 30_s;

/// Polls until `condition` holds, and returns whether it came to.
bool waitUntil(const std::function<bool()>& condition, Seconds patience = kPatience);

/// Variables to set. One with no value is removed.
using Environment = std::map<std::string, std::optional<std::string>>;

/// A running program, found on the PATH. It is ended when this is destroyed, or if the test itself dies.
class ChildProcess {
public:
  /// It runs in `folder`, or else in the current one.
  explicit ChildProcess(const std::vector<std::string>& words, const Environment& changes = {},
                        const std::filesystem::path& folder = {});
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  bool running();
  void signal(int number);

  /// The exit status, or 128 plus the signal that killed it, or -1 if it is still running by then.
  int wait(Seconds patience = kPatience);

  /// What it has written so far.
  std::string output() const;
  std::string errors() const;

  /// Waits until its standard output and error hold `text` at least `times` times between them.
  bool says(std::string_view text, int times = 1, Seconds patience = kPatience) const;

private:
  ScratchFolder logs_;
  int id_;
  std::optional<int> status_;
};

/// Changes this process's environment, and so its children's, while it lives. Make it before any thread.
class ScopedEnvironment {
public:
  explicit ScopedEnvironment(const Environment& changes);
  ~ScopedEnvironment();
  ScopedEnvironment(const ScopedEnvironment&) = delete;
  ScopedEnvironment& operator=(const ScopedEnvironment&) = delete;

private:
  Environment before_;
};

} // namespace sideman::test
