#include "cli/command.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace sideman {
namespace {

constexpr int kFailureStatus = 1;
constexpr int kUsageStatus = 2;

constinit const Command* newestCommand = nullptr;

template <typename T>
CLI::Option* addArgument(CLI::App& command, const std::string& name, T& target, const std::string& help) {
  return command.add_option(name, target, help)->required(!name.starts_with("-"));
}

/// Unlike CLI::Range, this refuses "nan".
CLI::Validator numberBetween(double lowest, double highest) {
  const auto check = [=](const std::string& text) {
    double value = 0;
    const bool fits = CLI::detail::lexical_cast(text, value) && value >= lowest && value <= highest;
    return fits ? std::string{}
                : fmt::format("expected a number from {} to {}, not \"{}\"", lowest, highest, text);
  };
  return {check, fmt::format("{} to {}", lowest, highest)};
}

std::map<std::string, const Command*> commandsByName() {
  std::map<std::string, const Command*> commands;
  for (const Command* command = newestCommand; command != nullptr; command = command->next) {
    commands[command->name] = command;
  }
  return commands;
}

bool meansJam(const std::vector<std::string>& arguments) {
  if (arguments.empty()) {
    return true;
  }
  const std::string& first = arguments.front();
  return first.starts_with("-") && first != "--help" && first != "-h" && first != "--version";
}

int parseAndRun(std::vector<std::string> arguments) {
  CLI::App program{"Sideman: a band that follows the drummer. With no command, it starts the jam.",
                   "sideman"};
  program.set_version_flag("--version", "sideman " SIDEMAN_VERSION);
  program.require_subcommand(1);
  std::map<std::string, Action> actions;
  for (const auto& [name, command] : commandsByName()) {
    Arguments declared{*program.add_subcommand(name, command->summary)};
    actions[name] = command->declare(declared);
  }
  if (meansJam(arguments)) {
    arguments.insert(arguments.begin(), "jam");
  }
  if (!arguments.front().starts_with("-") && !actions.contains(arguments.front())) {
    throw UsageError(fmt::format("there is no command \"{}\"", arguments.front()));
  }
  std::reverse(arguments.begin(), arguments.end()); // CLI11 takes them from the back.
  try {
    program.parse(arguments);
  } catch (const CLI::Success& request) {
    return program.exit(request);
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  return actions.at(program.get_subcommands().front()->get_name())();
}

} // namespace

void Arguments::flag(const std::string& name, bool& target, const std::string& help) {
  command_.add_flag(name, target, help);
}

void Arguments::add(const std::string& name, std::string& target, const std::string& help) {
  addArgument(command_, name, target, help);
}

void Arguments::add(const std::string& name, std::optional<std::string>& target, const std::string& help) {
  command_.add_option(name, target, help);
}

void Arguments::add(const std::string& name, std::vector<std::string>& target, const std::string& help) {
  addArgument(command_, name, target, help);
}

void Arguments::add(const std::string& name, std::filesystem::path& target, const std::string& help) {
  addArgument(command_, name, target, help)->type_name("PATH");
}

void Arguments::add(const std::string& name, std::vector<std::filesystem::path>& target,
                    const std::string& help) {
  addArgument(command_, name, target, help)->type_name("PATH");
}

void Arguments::add(const std::string& name, std::optional<double>& target, double lowest, double highest,
                    const std::string& help) {
  command_.add_option(name, target, help)->check(numberBetween(lowest, highest));
}

void Arguments::add(const std::string& name, std::optional<int>& target, int lowest, int highest,
                    const std::string& help) {
  command_.add_option(name, target, help)->check(numberBetween(lowest, highest));
}

void Arguments::choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
                       const std::string& help) {
  addArgument(command_, name, target, help)->transform(CLI::IsMember(choices, CLI::ignore_case));
}

void Arguments::require(const std::string& name) {
  command_.get_option(name)->required();
}

Command::Command(const char* commandName, const char* commandSummary,
                 Action (*declareArguments)(Arguments&)) noexcept
    : name(commandName), summary(commandSummary), declare(declareArguments), next(newestCommand) {
  newestCommand = this;
}

int runCommandLine(std::vector<std::string> arguments) {
  try {
    const int status = parseAndRun(std::move(arguments));
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw std::runtime_error("cannot write to standard output");
    }
    return status;
  } catch (const UsageError& error) {
    fmt::print(stderr, "sideman: {}\nRun \"sideman --help\" for the commands and their options.\n",
               error.what());
    return kUsageStatus;
  } catch (const std::exception& error) {
    fmt::print(stderr, "sideman: {}\n", error.what());
    return kFailureStatus;
  }
}

void printWarnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    fmt::print(stderr, "sideman: warning: {}\n", warning);
  }
}

} // namespace sideman
