#pragma once

#include "band/band.hpp"
#include "basics/handover.hpp"
#include "basics/triple_buffer.hpp"
#include "follow/follower.hpp"
#include "jam/jam_settings.hpp"
#include "song/song_follower.hpp"
#include "song/song_transport.hpp"

namespace sideman {

/// Puts a SongFollower in charge of a jam's place whenever the band has a song. The jam's Follower still
/// hears every hit, and is put right when the song knows better. All but `advance` is the control thread's.
class SongLead {
public:
  /// Both must outlive it.
  SongLead(Follower& follower, Band& band) : follower_(follower), band_(band) {}

  void configure(const JamSettings& settings);
  void requireCount(bool required);

  /// While a timeline is dictated, the band goes through a song by itself.
  void standAside(bool aside) {
    aside_ = aside;
    heedBand(now_);
  }
  bool standsAside() const { return aside_; }

  /// These four call the follower's own. `tick` returns whether the estimate changed.
  PlacedHit hear(const Hit& hit);
  bool tick(Seconds now);
  void control(Control request, Seconds now);
  void restart();

  /// The follower's, with the song's word on the place.
  Estimate estimate() const;
  SongStatus status() const;

  /// [audio thread] As Transport::advance, or nothing if no song is in charge.
  std::optional<Transport::Step> advance(Seconds start, Seconds frame, std::size_t frames) noexcept;

  /// [audio thread] The moment of the song at a beat of the last passage.
  std::optional<Seconds> songTimeAt(const Passage& passage, int beat) const noexcept;

private:
  struct Choice {
    std::shared_ptr<const SongMap> map; ///< Null for no song.
  };

  void heedBand(Seconds now);
  void remindFollower();
  void publish();

  Follower& follower_;
  Band& band_;
  JamSettings settings_;
  bool countRequired_ = false;
  bool aside_ = false;
  Seconds now_;
  std::optional<song::SongFollower> song_;
  bool wasPlaying_ = false;

  Handover<Choice> choices_;
  TripleBuffer<song::Course> courses_;

  std::shared_ptr<const Choice> choice_; ///< [audio thread]
  song::SongTransport transport_; ///< [audio thread]
};

} // namespace sideman
