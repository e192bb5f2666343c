#pragma once

#include "import/song_import.hpp"
#include "panel/job.hpp"
#include "panel/view.hpp"

#include <deque>

namespace sideman {

struct OpenSong {
  std::filesystem::path folder;
  SongScore score;
  std::shared_ptr<const Song> song;
};

/// The user's songs, the one that is open, and the slow work on them, which is done in turn in the
/// background. [panel thread]
class SongShelf {
public:
  /// Collects finished work, starts the next, and opens a song that the band was given from elsewhere.
  void update(Panel& panel);
  void rescan();

  /// Outside a set, the band gets a song that is opened or corrected. It gets an imported one only if it is
  /// not playing.
  void import(const std::filesystem::path& recording, const SongChoices& choices = {});
  void open(const std::filesystem::path& folder);
  void correct(const SongChoices& choices);
  void cancel();

  const std::vector<std::filesystem::path>& folders() const { return folders_; }
  const std::optional<OpenSong>& current() const { return current_; }
  bool busy() const { return job_.running() || !waiting_.empty(); }
  const std::string& doing() const { return doing_; }
  double progress() const { return job_.progress(); }

private:
  struct Outcome {
    OpenSong song;
    Warnings warnings;
    bool imported = false;
    bool corrected = false;
  };
  struct Task {
    std::string label;
    std::function<Outcome(const Progress&)> work;
  };

  static Outcome loaded(const std::filesystem::path& folder, Warnings warnings);
  void receive(Panel& panel, Outcome outcome);

  std::vector<std::filesystem::path> folders_;
  std::optional<OpenSong> current_;
  std::shared_ptr<const Song> lastHeard_;
  std::deque<Task> waiting_;
  std::string doing_;
  Job<Outcome> job_;
};

} // namespace sideman
