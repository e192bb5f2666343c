#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace sideman::ui {

/// A path as people write it, with ~ for their home folder.
std::string shortPath(const std::filesystem::path& path);

enum class Pick : std::uint8_t { Open, Save, Folder };

struct FileRequest {
  std::string title;
  Pick pick = Pick::Open;
  std::vector<std::string> extensions; ///< Such as ".wav". Empty for any file. A saved name gets the first.
  std::filesystem::path start; ///< A folder, or a suggested file. Left empty, the folder that was used last.
  std::function<void(const std::filesystem::path&)> chosen;
};

/// Whether the file's name ends in one of `extensions`, which are in lower case. Any name fits an empty list.
bool hasExtension(const std::filesystem::path& file, const std::vector<std::string>& extensions);

/// A dialogue for choosing a file or folder. It asks before it returns the name of a file to be replaced.
class FilePicker {
public:
  void open(FileRequest request);
  bool isOpen() const { return request_.has_value(); }

  /// Draws the dialogue if it is open, and calls the request's `chosen` when there is a choice.
  void draw();

private:
  struct Entry {
    std::string name;
    bool folder = false;
  };

  void enter(const std::filesystem::path& folder);
  void drawEntries();
  void drawContents();
  void accept();

  std::optional<FileRequest> request_;
  std::filesystem::path folder_;
  std::vector<Entry> entries_;
  std::string name_; ///< As typed: a name in the folder, or a path.
  std::string problem_;
  std::filesystem::path toReplace_;
  std::filesystem::path choice_;
  bool cancelled_ = false;
};

} // namespace sideman::ui
