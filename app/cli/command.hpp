#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace sideman {

/// Wrong usage that only the command itself can see. The program exits with status 2.
class UsageError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Declares a command's arguments. It keeps CLI11, which is slow to compile, in one source file.
/// A name that starts with "--" is an option. Any other is a positional argument, and is required unless its
/// target is a std::optional. Targets must outlive the command's action.
class Arguments {
public:
  explicit Arguments(CLI::App& command) : command_(command) {}

  void flag(const std::string& name, bool& target, const std::string& help);
  void add(const std::string& name, std::string& target, const std::string& help);
  void add(const std::string& name, std::optional<std::string>& target, const std::string& help);
  void add(const std::string& name, std::vector<std::string>& target, const std::string& help);
  void add(const std::string& name, std::filesystem::path& target, const std::string& help);
  void add(const std::string& name, std::vector<std::filesystem::path>& target, const std::string& help);
  void add(const std::string& name, std::optional<double>& target, double lowest, double highest,
           const std::string& help);
  void add(const std::string& name, std::optional<int>& target, int lowest, int highest,
           const std::string& help);
  void choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
              const std::string& help);

  /// Makes an option that was already added compulsory.
  void require(const std::string& name);

private:
  CLI::App& command_;
};

/// Runs a command after its arguments are read, and returns the exit status. It reports failure by throwing.
using Action = std::function<int()>;

/// Each command's source file defines one Command, which adds it to the program.
struct Command {
  Command(const char* commandName, const char* commandSummary,
          Action (*declareArguments)(Arguments&)) noexcept;

  const char* name;
  const char* summary;
  Action (*declare)(Arguments&);
  const Command* next; ///< The command registered before this one.
};

/// Runs the command that the arguments name, or `jam` if they name none, and returns the exit status.
int runCommandLine(std::vector<std::string> arguments);

/// Prints each warning to standard error.
void printWarnings(const std::vector<std::string>& warnings);

} // namespace sideman
