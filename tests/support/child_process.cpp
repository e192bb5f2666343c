#include "support/child_process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <thread>

namespace sideman::test {
namespace {

constexpr int kCannotRunStatus = 127;
constexpr int kSignalStatus = 128;

std::vector<std::string> environmentWith(const Environment& changes) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!changes.contains(text.substr(0, text.find('=')))) {
      entries.push_back(text);
    }
  }
  for (const auto& [name, value] : changes) {
    if (value) {
      entries.push_back(name + "=" + *value);
    }
  }
  return entries;
}

std::vector<char*> nullTerminated(const std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (const std::string& text : texts) {
    pointers.push_back(const_cast<char*>(text.c_str()));
  }
  pointers.push_back(nullptr);
  return pointers;
}

std::string logText(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream{file}.rdbuf();
  return text.str();
}

void applyEnvironment(const Environment& changes) {
  for (const auto& [name, value] : changes) {
    if (value) {
      setenv(name.c_str(), value->c_str(), 1);
    } else {
      unsetenv(name.c_str());
    }
  }
}

} // namespace

bool waitUntil(const std::function<bool()>& condition, Seconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>{patience.value};
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) {
      return false;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds{10});
  }
  return true;
}

ChildProcess::ChildProcess(const std::vector<std::string>& words, const Environment& changes,
                           const std::filesystem::path& folder) {
  const std::vector<std::string> entries = environmentWith(changes);
  const std::vector<char*> arguments = nullTerminated(words);
  const std::vector<char*> variables = nullTerminated(entries);
  const std::string outputFile = logs_.write("output", "");
  const std::string errorFile = logs_.write("errors", "");
  id_ = fork();
  if (id_ < 0) {
    throw std::runtime_error("cannot start " + words.front());
  }
  if (id_ == 0) { // The parent has threads, so nothing here may allocate.
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(open(outputFile.c_str(), O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
    dup2(open(errorFile.c_str(), O_WRONLY | O_CLOEXEC), STDERR_FILENO);
    closefrom(STDERR_FILENO + 1); // A server must not keep the test's sockets open.
    if (folder.empty() || chdir(folder.c_str()) == 0) {
      execvpe(arguments.front(), arguments.data(), variables.data());
    }
    _exit(kCannotRunStatus);
  }
}

ChildProcess::~ChildProcess() {
  signal(SIGTERM);
  signal(SIGCONT);
  if (wait(10_s) < 0) {
    signal(SIGKILL);
    wait();
  }
}

bool ChildProcess::running() {
  int status = 0;
  if (!status_ && waitpid(id_, &status, WNOHANG) == id_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : kSignalStatus + WTERMSIG(status);
  }
  return !status_;
}

void ChildProcess::signal(int number) {
  if (running()) {
    kill(id_, number);
  }
}

int ChildProcess::wait(Seconds patience) {
  waitUntil([this] { return !running(); }, patience);
  return status_.value_or(-1);
}

std::string ChildProcess::output() const {
  return logText(logs_ / "output");
}

std::string ChildProcess::errors() const {
  return logText(logs_ / "errors");
}

bool ChildProcess::says(std::string_view text, int times, Seconds patience) const {
  const auto saidOftenEnough = [&] {
    const std::string said = output() + errors();
    int count = 0;
    for (std::size_t at = said.find(text); at != std::string::npos; at = said.find(text, at + 1)) {
      ++count;
    }
    return count >= times;
  };
  return waitUntil(saidOftenEnough, patience);
}

ScopedEnvironment::ScopedEnvironment(const Environment& changes) {
  for (const auto& [name, value] : changes) {
    const char* old = std::getenv(name.c_str());
    before_[name] = old == nullptr ? std::nullopt : std::optional<std::string>{old};
  }
  applyEnvironment(changes);
}

ScopedEnvironment::~ScopedEnvironment() {
  applyEnvironment(before_);
}

} // namespace sideman::test
