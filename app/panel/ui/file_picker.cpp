#include "panel/ui/file_picker.hpp"

#include "panel/ui/probe.hpp"
#include "panel/ui/widgets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <cstdlib>
#include <tuple>
#include <utility>

namespace sideman::ui {
namespace {

namespace fs = std::filesystem;

std::string smallLetters(std::string words) {
  std::ranges::transform(words, words.begin(), [](unsigned char letter) { return std::tolower(letter); });
  return words;
}

fs::path homeFolder() {
  const char* home = std::getenv("HOME");
  return home != nullptr && *home != '\0' ? home : "/";
}

bool isFolder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool isThere(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

} // namespace

std::string shortPath(const fs::path& path) {
  const fs::path inHome = path.lexically_relative(homeFolder());
  return inHome.empty() || *inHome.begin() == ".." ? path.string() : ("~" / inHome).string();
}

bool hasExtension(const fs::path& file, const std::vector<std::string>& extensions) {
  return extensions.empty() ||
         std::ranges::find(extensions, smallLetters(file.extension().string())) != extensions.end();
}

void FilePicker::open(FileRequest request) {
  request_ = std::move(request);
  const fs::path& start = request_->start;
  const bool suggestsFile = !start.empty() && !isFolder(start);
  fs::path folder = suggestsFile ? start.parent_path() : start;
  if (!isFolder(folder)) {
    folder = folder_.empty() ? homeFolder() : folder_;
  }
  enter(folder);
  name_ = suggestsFile && request_->pick != Pick::Open ? start.filename().string() : "";
  cancelled_ = false;
}

void FilePicker::enter(const fs::path& folder) {
  std::error_code error;
  const fs::path whole = fs::canonical(folder, error);
  folder_ = error ? folder : whole;
  entries_.clear();
  toReplace_.clear();
  for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    const bool inner = isFolder(entry->path());
    const bool wanted =
        request_ && request_->pick != Pick::Folder && hasExtension(name, request_->extensions);
    if (!name.starts_with('.') && (inner || wanted)) {
      entries_.push_back({name, inner});
    }
  }
  problem_ = error ? "This folder cannot be read: " + error.message() : "";
  std::ranges::sort(entries_, {},
                    [](const Entry& entry) { return std::tuple(!entry.folder, smallLetters(entry.name)); });
}

void FilePicker::accept() {
  if (!request_) {
    return;
  }
  fs::path path = name_.starts_with("~/") ? homeFolder() / name_.substr(2) : folder_ / name_;
  if (request_->pick == Pick::Folder) {
    if (isThere(path) ? isFolder(path) : isFolder(path.parent_path())) {
      choice_ = name_.empty() ? folder_ : path;
    } else {
      problem_ = "That is not a folder.";
    }
  } else if (isFolder(path)) {
    name_.clear();
    enter(path);
  } else if (request_->pick == Pick::Open) {
    if (isThere(path)) {
      choice_ = path;
    } else {
      problem_ = "There is no such file.";
    }
  } else {
    if (!hasExtension(path, request_->extensions)) {
      path += request_->extensions.front();
    }
    if (!isFolder(path.parent_path())) {
      problem_ = "There is no such folder.";
    } else if (isThere(path) && path != toReplace_) {
      toReplace_ = path;
      problem_ = fmt::format("“{}” is there already.", path.filename().string());
    } else {
      choice_ = path;
    }
  }
}

void FilePicker::drawEntries() {
  std::optional<Entry> opened;
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(entries_.size()));
  while (clipper.Step()) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
      const Entry& entry = entries_[i];
      const bool again = !entry.folder && entry.name == name_;
      if (listRow(entry.name, again, entry.folder ? "folder" : "", entry.folder ? kInfo : kText)) {
        opened = entry;
      }
    }
  }
  if (!opened) {
    return;
  }
  if (opened->folder) {
    enter(folder_ / opened->name);
  } else if (std::exchange(name_, opened->name) == opened->name) {
    accept();
  } else {
    toReplace_.clear();
    problem_.clear();
  }
}

void FilePicker::drawContents() {
  if (!request_) {
    return;
  }
  const Pick pick = request_->pick;
  Box area = remaining().inset(8, 6);
  drawText(area.cutTop(30), request_->title, Font::Heading);
  Box where = area.cutTop(kControlHeight);
  if (button("Up", Look::Plain, place(where.cutLeft(60)))) {
    enter(folder_.parent_path());
  }
  if (button("Home", Look::Plain, place(where.cutLeft(76)))) {
    enter(homeFolder());
  }
  drawText(where, folder_.string(), Font::Body, kDim);

  Box actions = area.cutBottom(kControlHeight);
  const Box typed = area.cutBottom(kControlHeight);
  fill(area, kWell);
  if (entries_.empty()) {
    drawEmpty(area, "Nothing to choose here", fmt::format("{}", fmt::join(request_->extensions, "  ")));
  } else {
    const Region list(folder_.string(), area.inset(6, 6));
    drawEntries();
  }
  if (textField("~File name", name_,
                pick == Pick::Folder ? "This folder, or type a name" : "A name or a path", place(typed))) {
    toReplace_.clear();
    problem_.clear();
  }
  const char* verb = pick == Pick::Open     ? "Open"
                     : pick == Pick::Folder ? "Choose"
                     : toReplace_.empty()   ? "Save"
                                            : "Replace";
  if (button(verb, Look::Primary, place(actions.cutRight(110))) || keyPressed(ImGuiKey_Enter)) {
    accept();
  }
  cancelled_ = button("Cancel", Look::Plain, place(actions.cutRight(110))) || keyPressed(ImGuiKey_Escape);
  drawText(actions, problem_, Font::Body, kTrouble);
}

void FilePicker::draw() {
  if (!request_) {
    return;
  }
  if (!ImGui::IsPopupOpen("file picker")) {
    ImGui::OpenPopup("file picker");
  }
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({window.x / 2, window.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({760, 580});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 10);
  const bool showing =
      ImGui::BeginPopupModal("file picker", nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove);
  ImGui::PopStyleVar();
  if (!showing) {
    return;
  }
  sharpenEdges();
  probe::note("popup", remaining(), "file picker");
  drawContents();
  probe::note("popup-end", remaining(), "file picker");
  const bool over = cancelled_ || !choice_.empty();
  if (over) {
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
  if (over) {
    const auto chosen = std::move(request_->chosen);
    const fs::path choice = std::exchange(choice_, {});
    request_.reset();
    if (!choice.empty()) {
      chosen(choice);
    }
  }
}

} // namespace sideman::ui
