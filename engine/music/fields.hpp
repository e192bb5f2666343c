#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sideman {

/// Visits the fields of a settings struct. Each struct names its keys and limits once, in
/// `void visit(Fields&)`, and that serves for reading, checking and writing it.
class Fields {
public:
  virtual ~Fields() = default;

  virtual void number(std::string_view key, double& value, double lowest, double highest) = 0;
  virtual void integer(std::string_view key, int& value, int lowest, int highest) = 0;
  virtual void flag(std::string_view key, bool& value) = 0;
  virtual void text(std::string_view key, std::string& value) = 0;
  virtual void texts(std::string_view key, std::vector<std::string>& values) = 0;
  virtual void option(std::string_view key, int& index, std::span<const std::string_view> names) = 0;
  virtual void section(std::string_view key, const std::function<void(Fields&)>& visit) = 0;

  /// An enumeration whose values count from 0 in the order of `names`.
  template <typename Enum>
  void choice(std::string_view key, Enum& value, std::span<const std::string_view> names) {
    int index = static_cast<int>(value);
    option(key, index, names);
    value = static_cast<Enum>(index);
  }
};

} // namespace sideman
