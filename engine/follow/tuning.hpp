#pragma once

namespace sideman::follow {

/// The extended follower's tuned constants: X(name, value). Costs are in nats.
/// `bench_scenes --set name=value` measures another value.
// clang-format off
#define SIDEMAN_TUNING(X) \
  /* Rates. */ \
  X(ratePower, 1.0)        /* Flattens each voice's rates over the bar, keeping their sum. */ \
  X(kinShare, 0.03)         /* The share of a rate that goes to the voice's kin. */ \
  X(commonShare, 0.04)      /* The share of a fitted pattern that is the average of all playing. */ \
  X(tabCommonShare, 0.2)   /* The same for drum tab, which leaves out the ghost notes that people add. */ \
  X(libraryPrior, 0.15)    /* The prior of all the library's patterns together. */ \
  X(switchPerBeat, 0.06)   /* The chance of a change of pattern. */ \
  X(strayRate, 0.03)       /* Hits a second, for each voice, that belong to no place. */ \
  X(rollRate, 3.0)         /* The same, just after a stroke on the same drum. */ \
  X(rollSeconds, 0.085) \
  /* Memory: the share of the rates that repeats what this path heard so long ago. */ \
  X(echoBeat, 0.03) \
  X(echoTwoBeats, 0.07) \
  X(echoBar, 0.2) \
  X(echoTwoBars, 0.2) \
  X(echoThreeBars, 0.05) \
  X(echoFourBars, 0.1) \
  X(echoPrior, 0.15) \
  X(echoTrust, 0.93) \
  X(scoutDeficit, 0) \
  X(overrulingCost, 12) \
  X(criticWeight, 1.5) \
  X(criticPerSecond, 0.3) \
  X(countedCritic, 0.3) \
  X(rereadCost, 6) \
  X(retempoCost, 8) \
  X(countedNudgeCost, 6) \
  X(countedBeatCost, 14) \
  X(countedBarCost, 22) \
  X(slipPerSecond, 0.5) \
  X(countLead, 0.025) \
  X(oddMetrePerSecond, 0.3) \
  X(rereadSeconds, 1.5) \
  X(echoKinShare, 0.08) \
  X(echoBlur, 0.015)        /* The share that goes to each neighbouring place. */ \
  /* Timing. */ \
  X(phaseNoise, 0.003)     /* Seconds, per root beat. */ \
  X(offBeatJitter, 1.0)   /* Jitter off the beat, as a multiple of that on it. */ \
  X(swayShare, 0.5) \
  X(ownShare, 0.4) \
  X(swayBeats, 2.0) \
  X(swayPlayed, 0.8) \
  X(loosenessGain, 0.03)   /* Per hit, for the drummer's jitter against the one that sigma2 gives. */ \
  X(leanGain, 0.08)        /* Per hit, for how early or late each place in the beat is played. */ \
  X(trendGain, 0.1)        /* Per hit, for the running mean of the timing errors. */ \
  X(trendBoost, 0.0)       /* How much a one-sided run of errors frees the tempo. */ \
  X(branchPlaces, 0.7)     /* A path whose position is less sure than this forks. */ \
  /* Jumps. */ \
  X(stepCost, 7.0)         /* A step in tempo at a bar line. */ \
  X(midBarStepCost, 9.0) \
  X(stepSize, 0.12) \
  X(stepSpread, 0.04) \
  X(slipCost, 18.0)        /* A dropped or added beat. */ \
  X(halfBarSlipCost, 20.0) \
  X(offBeatSlipCost, 20.0) \
  X(metreChangeCost, 30.0) \
  X(rejoinCost, 6.0)       /* Coming back from a rest at another beat than the one expected. */ \
  X(syncSpread, 0.06)      /* Seconds between a drummer who rejoins and the band. */ \
  X(syncCost, 12.0)        /* The most that disagreeing with the band costs. */ \
  X(freshStartCost, 30.0)  /* Starting again at an unrelated tempo. */ \
  X(troubleLevel, 8.0)     /* The run of surprise at which a fresh start is looked for. */ \
  X(troubleSlack, 0.7)     /* Surprise per hit that is ordinary. */ \
  /* Starting. */ \
  X(startWeight, 1.5)      /* The power on the prior of the first hit's place. */ \
  X(tempoWeight, 1.5)      /* The power on the prior of the tempo. */ \
  X(usualBpm, 105.0) \
  X(usualBpmSpread, 0.28)  /* Of its logarithm. */ \
  X(fastBias, 0.0)         /* Per second and octave. */ \
  X(oddMetreCost, 6.0) \
  X(entryConfidence, 0.6)  /* The chance of having the beat at which the band comes in. */ \
  X(entrySeconds, 0.7) \
  /* Choosing and pruning. */ \
  X(evidencePower, 0.6)    /* Hits are not independent, so weights are flattened before they are summed. */ \
  X(loyalty, 2.0)          /* How many times likelier a rival must be to take the lead. */ \
  X(beam, 34.0) \
  X(nearBeam, 9.0)         /* The beam among paths that agree on the place. */ \
  X(mergeTempo, 0.025) \
  X(mostPaths, 40.0) \
  X(mostStartPaths, 300.0) \
  X(startHits, 14.0)       /* The hits over which the number of paths falls by 1/e. */
// clang-format on

struct Tuning {
#define SIDEMAN_DECLARE(name, value) double name = value;
  SIDEMAN_TUNING(SIDEMAN_DECLARE)
#undef SIDEMAN_DECLARE
};

} // namespace sideman::follow
