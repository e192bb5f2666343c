#include "jam/jam.hpp"

#include "band/song/song_mix.hpp"
#include "band/transport/transport.hpp"
#include "basics/denormals.hpp"
#include "basics/ring_queue.hpp"
#include "basics/triple_buffer.hpp"
#include "jam/closing_roll.hpp"
#include "jam/song_lead.hpp"

#include <algorithm>

namespace sideman {

struct Jam::State {
  // The control thread's.
  PatternLibrary library;
  JamSettings settings;
  KitInput kit;
  ControlPads controlPads;
  Follower follower;
  ClosingRoll closingRoll;
  Estimate newest;
  RingQueue<Control, 16> controlsDone;
  bool muted = false;
  std::shared_ptr<const SongMap> mixedFor;

  // Shared.
  Band band;
  SongLead lead{follower, band};
  TripleBuffer<Estimate> estimates;
  TripleBuffer<Passage> passages;
  RingQueue<BeatMark, 512> beats;
  std::atomic<int> sampleRate;

  // The audio thread's.
  Transport transport;

  State(std::shared_ptr<const DrummerModel> model, PatternLibrary patterns, const JamSettings& chosen,
        int rate)
      : library(std::move(patterns)), settings(chosen), follower(std::move(model), library, chosen.follow),
        band(rate), sampleRate(rate) {
    band.setLibrary(library);
    band.configure(settings.band);
    lead.configure(settings);
    publish();
  }

  void publish() {
    newest = lead.estimate();
    if (closingRoll.ended() && newest.lock == Lock::Idle) {
      newest.pause = Pause::Ending;
    }
    Estimate forBand = newest;
    // Neither a count's first clicks nor the downbeat alone name a groove, and the band would play a whole
    // bar of the wrong style to them.
    if (newest.lock != Lock::Locked || newest.lastHitPlace == 0_beats) {
      forBand.feel.pattern = kNoPattern;
    }
    estimates.write(forBand);
  }

  /// The drummer cannot end a song that has its own end or its own clock, and a solo may have any roll in it.
  bool mayRollOut() {
    return !lead.standsAside() && !band.songMap() &&
           (settings.band.trade == Trade::Off || !band.status().drumSolo);
  }

  PlacedHit place(const Hit& hit) {
    if (!mayRollOut()) {
      closingRoll = {};
    }
    const ClosingRoll::Sign sign = closingRoll.hear(hit, newest);
    if (sign == ClosingRoll::Sign::None) {
      return lead.hear(hit);
    }
    if (sign == ClosingRoll::Sign::Ends) {
      follower.restart();
    }
    return {.hit = hit, .metre = newest.metre, .tempo = newest.timeline.tempo};
  }

  void configureBand() {
    BandSettings heard = settings.band;
    mixedFor = band.songMap();
    for (const Part part : kParts) {
      // The players are the parts of a song that is a chart.
      if (mixedFor && mixedFor->song()->chart && part != Part::Drums && part != Part::Click) {
        heard.strip(part) = findSongStrip(heard, nameOf(part)).value_or(heard.strip(part));
      }
      heard.strip(part).mute = heard.strip(part).mute || (muted && part != Part::Drums);
    }
    band.configure(heard);
  }

  void render(Seconds heardAt, std::size_t frames, StereoBlock out, StereoBlock ears) noexcept {
    const Estimate& estimate = estimates.read();
    const Seconds frame{1.0 / sampleRate.load(std::memory_order_relaxed)};
    for (std::size_t done = 0; done < frames;) {
      transport.setNextBar(band.nextBarBeats());
      const Seconds start = heardAt + frame * static_cast<double>(done);
      const std::optional<Transport::Step> led = lead.advance(start, frame, frames - done);
      if (led) {
        transport = {};
      }
      const Transport::Step step = led ? *led : transport.advance(estimate, start, frame, frames - done);
      const auto partOf = [&](StereoBlock block) {
        return block.frames() == 0 ? block : block.part(done, step.frames);
      };
      band.render(step.passage, estimate.feel, partOf(out), partOf(ears));
      forEachBeat(step.passage, estimate.feel.pattern, [&](BeatMark beat) {
        beat.songTime = lead.songTimeAt(step.passage, beat.beat);
        beat.style = ShortName{band.playing()};
        beats.push(beat);
      });
      done += step.frames;
      if (done == frames) {
        passages.write(step.passage);
      }
    }
  }
};

Jam::Jam(std::shared_ptr<const DrummerModel> model, PatternLibrary library, const JamSettings& settings,
         int sampleRate)
    : state_(std::make_unique<State>(std::move(model), std::move(library), settings, sampleRate)) {}

Jam::~Jam() = default;

std::optional<PlacedHit> Jam::receive(const MidiMessage& message) {
  if (state_->kit.profile(message.input).name == kKeyboardProfile) {
    state_->band.hearKeyboard(message);
    return std::nullopt;
  }
  const std::optional<Hit> hit = state_->kit.receive(message);
  if (const ControlSettings& controls = state_->settings.controls; controls.claims(message)) {
    const auto request =
        state_->kit.lastDrop() ? std::nullopt : state_->controlPads.receive(message, controls);
    if (request) {
      control(*request, message.time);
    }
    return std::nullopt;
  }
  if (!hit) {
    return std::nullopt;
  }
  if (state_->settings.band.drumSounds) {
    state_->band.sound(*hit);
  }
  return receive(*hit);
}

PlacedHit Jam::receive(const Hit& hit) {
  state_->follower.hearBand(timelineOf(passage()));
  const PlacedHit placed = state_->place(hit);
  state_->band.hear(placed, state_->follower.estimate().feel);
  state_->publish();
  return placed;
}

void Jam::tick(Seconds now) {
  if (state_->mixedFor != state_->band.songMap()) {
    state_->configureBand();
  }
  if (state_->lead.tick(now)) {
    state_->publish();
  }
}

void Jam::control(Control request, Seconds now) {
  if (request == Control::NextSection) {
    state_->band.nextSection();
  }
  state_->closingRoll = {};
  state_->lead.control(request, now);
  state_->controlsDone.push(request);
  state_->publish();
}

std::optional<Control> Jam::takeControl() {
  return state_->controlsDone.pop();
}

void Jam::requireCount(bool required) {
  state_->lead.requireCount(required);
}

SongStatus Jam::songStatus() const {
  return state_->lead.status();
}

void Jam::dictate(const std::optional<Timeline>& timeline, const Metre& metre) {
  state_->follower.dictate(timeline, metre);
  state_->lead.standAside(timeline.has_value());
  state_->publish();
}

void Jam::muteBand(bool muted) {
  if (muted != state_->muted) {
    state_->muted = muted;
    state_->configureBand();
  }
}

void Jam::restart() {
  state_->closingRoll = {};
  state_->lead.restart();
  state_->publish();
}

void Jam::configure(const JamSettings& settings) {
  state_->settings = settings;
  state_->follower.configure(settings.follow);
  state_->lead.configure(settings);
  state_->configureBand();
  state_->publish();
}

const JamSettings& Jam::settings() const {
  return state_->settings;
}

void Jam::setLibrary(PatternLibrary library) {
  state_->library = std::move(library);
  state_->follower.setLibrary(state_->library);
  state_->band.setLibrary(state_->library);
  state_->publish();
}

const PatternLibrary& Jam::library() const {
  return state_->library;
}

void Jam::setSampleRate(int sampleRate) {
  state_->band.setSampleRate(sampleRate);
  state_->sampleRate = sampleRate;
}

KitInput& Jam::kit() {
  return state_->kit;
}

Band& Jam::band() {
  return state_->band;
}

const Estimate& Jam::estimate() const {
  return state_->newest;
}

Passage Jam::passage() {
  return state_->passages.read();
}

std::optional<BeatMark> Jam::takeBeat() {
  return state_->beats.pop();
}

void Jam::render(Seconds heardAt, StereoBlock out) noexcept {
  render(heardAt, out, {});
}

void Jam::render(Seconds heardAt, StereoBlock out, StereoBlock ears) noexcept {
  const FlushDenormals flush;
  std::ranges::fill(ears.left, 0.0F);
  std::ranges::fill(ears.right, 0.0F);
  state_->render(heardAt, out.frames(), out, ears);
}

void Jam::renderNotes(Seconds heardAt, std::size_t frames) noexcept {
  state_->render(heardAt, frames, {}, {});
}

} // namespace sideman
