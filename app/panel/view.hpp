#pragma once

#include "music/units.hpp"
#include "panel/ui/box.hpp"
#include "panel/ui/file_picker.hpp"

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace sideman {

class Session;
struct SessionView;

/// What a View can ask of the panel around it. [panel thread]
class Panel {
public:
  virtual ~Panel() = default;

  virtual Session& session() = 0;

  /// The session as it was when this frame began.
  virtual const SessionView& live() const = 0;

  /// When this frame began, on the clock of hits and estimates.
  virtual Seconds now() const = 0;

  /// Shows a line of good news for a few seconds.
  virtual void inform(std::string message) = 0;

  /// Shows trouble until it is dismissed or grows old.
  virtual void warn(std::string message) = 0;

  /// Opens the file picker. `request.chosen` is called in a later frame, or never.
  virtual void pickFile(ui::FileRequest request) = 0;

  virtual void showTab(std::string_view name) = 0;

  /// Shows a tab, and hands it a file as if that had been dropped on it.
  virtual void openIn(std::string_view tab, const std::filesystem::path& file) = 0;

  /// Whether a key was pressed with Ctrl since the last frame, outside any text field. `letter` is a capital.
  virtual bool shortcut(char letter) const = 0;
};

/// One tab. It lives as long as the window, and the Session outlives it. An exception from any of these
/// calls is shown to the user as a warning. [panel thread]
class View {
public:
  virtual ~View() = default;

  /// Called in every frame while the tab is showing. `area` is at least 1260 by 626 units.
  virtual void draw(Panel& panel, ui::Box area) = 0;

  /// Called in every frame, ten times a second or more, whether or not the tab is showing.
  virtual void update(Panel& /*panel*/) {}

  /// Called when the user goes to another tab.
  virtual void leave(Panel& /*panel*/) {}

  /// What would be lost by quitting now, as a sentence, or nothing. The user is warned before the window
  /// closes.
  virtual std::string unsavedWork() const { return {}; }

  /// A file was dropped on the window. Returning true takes it, and shows this tab.
  /// The tab that is showing is asked first, and then the others from left to right.
  virtual bool drop(Panel& /*panel*/, const std::filesystem::path& /*file*/) { return false; }
};

/// Each view's source file defines one Tab, which adds it to the panel:
/// `const Tab kBandTab("Band", 20, makeView<BandView>);`
struct Tab {
  using Factory = std::unique_ptr<View> (*)(Panel&);

  /// Tabs stand from left to right by `tabOrder`.
  Tab(const char* tabName, int tabOrder, Factory factory) noexcept;

  /// The tab that was registered last.
  static const Tab* newest();

  const char* name;
  int order;
  Factory make;
  const Tab* next; ///< The tab registered before this one.
};

/// Makes a view, handing it the Panel if its constructor takes one.
template <typename SomeView>
std::unique_ptr<View> makeView([[maybe_unused]] Panel& panel) {
  if constexpr (std::is_constructible_v<SomeView, Panel&>) {
    return std::make_unique<SomeView>(panel);
  } else {
    return std::make_unique<SomeView>();
  }
}

} // namespace sideman
