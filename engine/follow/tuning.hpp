#pragma once

namespace sideman::follow {

/// The extended follower's tuned constants: X(name, value). Costs are in nats.
/// `bench_scenes --set name=value` measures another value.
// clang-format off
#define SIDEMAN_TUNING(X) \
  /* Patterns. */ \
  X(kinShare, 0.03)         /* The share of a rate that goes to the voice's kin. */ \
  X(commonShare, 0.04)      /* The share of a fitted pattern that is the average of all playing. */ \
  X(tabCommonShare, 0.2)    /* The same for drum tab, which leaves out the ghost notes that people add. */ \
  X(libraryPrior, 0.15)     /* The prior of all the library's patterns together. */ \
  X(switchPerBeat, 0.06)    /* The chance of a change of pattern. */ \
  X(strayRate, 0.03)        /* Hits a second, for each voice, that belong to no place. */ \
  X(rollRate, 3.0)          /* The same, just after a stroke on the same drum, */ \
  X(rollSeconds, 0.085)     /* which means within this time. */ \
  /* The echo: the shares of each pattern's rates that repeat what the path heard so long ago. */ \
  X(echoBeat, 0.03) \
  X(echoTwoBeats, 0.07) \
  X(echoBar, 0.2) \
  X(echoTwoBars, 0.2) \
  X(echoThreeBars, 0.05) \
  X(echoFourBars, 0.1) \
  X(echoKinShare, 0.08) \
  X(echoBlur, 0.015)        /* The share that goes to each neighbouring place. */ \
  X(echoPrior, 0.15)        /* The prior of the pattern that is nothing but echo, */ \
  X(echoTrust, 0.93)        /* and the share of its rates that is. */ \
  X(slipEchoTrust, 0.88)    /* The same just after a slip. */ \
  /* Timing. */ \
  X(ownShare, 0.5)          /* The share of sigma2 that is each hit's own error, */ \
  X(swayShare, 0.6)         /* and the share that neighbouring hits have in common, */ \
  X(swayBeats, 2.0)         /* over this many beats. */ \
  X(swayPlayed, 0.8)        /* How much of the sway the band goes along with. */ \
  X(phaseNoise, 0.003)      /* Seconds, per root beat. */ \
  X(loosenessGain, 0.03)    /* Per hit, for the drummer's jitter against the one that sigma2 gives. */ \
  X(leanGain, 0.08)         /* Per hit, for how early or late each place in the beat is played. */ \
  X(trendGain, 0.06)         /* Per hit, for the running mean of the timing errors. */ \
  X(trendBoost, 20.0)        /* How much a one-sided run of errors frees the tempo. */ \
  X(rampGain, 0.09)          /* The share of each correction of the period that is taken for a ramp, */ \
  X(rampBeats, 16.0)        /* which fades over this many beats. */ \
  X(branchPlaces, 0.7)      /* A path whose position is less sure than this forks. */ \
  /* Jumps. */ \
  X(stepCost, 4.0)          /* A step in tempo at a bar line, */ \
  X(midBarStepCost, 6.0)    /* or at another beat. */ \
  X(stepSize, 0.14)         /* In the logarithm of the tempo, like the next. */ \
  X(stepSpread, 0.04) \
  X(slipCost, 7.5)          /* A dropped or added beat, */ \
  X(offBeatSlipCost, 20.0)  /* or half of one. */ \
  X(steadiness, 0.4)        /* The power on the chance that the drummer was repeating a groove. */ \
  X(slipPerSecond, 0.15)    /* Until it takes the lead. */ \
  X(overrulingCost, 8.0)    /* More for a slip after the drummer has set the beat by a control. */ \
  X(metreChangeCost, 25.0) \
  X(rejoinCost, 9.0)        /* Coming back from a rest at another place than the one expected. */ \
  X(syncSpread, 0.04)       /* Seconds between a drummer who rejoins and the band. */ \
  X(syncCost, 20.0)         /* The most that disagreeing with the band costs. */ \
  /* The scout. */ \
  X(troubleSlack, 0.55)      /* Surprise per hit that is ordinary. */ \
  X(troubleLevel, 6.5)      /* The run of surprise at which it is sent out. */ \
  X(freshStartCost, 11.0)   /* The lead at which it takes over. */ \
  X(pauseBeats, 1.15)       /* A silence of this many beats, */ \
  X(pauseSeconds, 0.5)      /* and this long, may come before a fresh start. */ \
  X(pausedStartCost, 8.0)   /* The lead that is then enough. */ \
  X(withTheBandCost, 10.0)  /* More, if the drummer came back on one of the band's beats. */ \
  /* The critic. */ \
  X(criticWeight, 1.0)      /* On its score as it stands, */ \
  X(criticPerSecond, 0.15)  /* and on its score for each second. */ \
  X(countedCritic, 0.5)     /* The share of both that is left after a count-in. */ \
  X(rereadSeconds, 1.5)     /* Between its searches for a better reading. */ \
  X(rereadCost, 6.0)        /* Having had the wrong place all along, */ \
  X(retempoCost, 7.0)       /* or the wrong tempo. */ \
  X(countedNudgeCost, 10.0)  /* After a count-in: being out by a sixteenth, */ \
  X(countedBeatCost, 40.0)  /* by another part of a beat, */ \
  X(countedBarCost, 45.0)   /* or by whole beats. */ \
  /* The bar keeper. */ \
  X(keeperLoyalty, 1.3)     /* How many times likelier another number must be to take the lead. */ \
  X(keeperDeference, 4.0)   /* The same, to overrule the paths. */ \
  /* Starting. */ \
  X(countLead, 0.025)       /* Seconds by which a groove may sit ahead of or behind its own count. */ \
  X(shortCountCost, 1.0)    /* For a count of three whose next click came in a chord. */ \
  X(startWeight, 1.7)       /* The power on the prior of the first hit's place. */ \
  X(openingWeight, 0.6)     /* On the odds of the opening, beside the critic's score. */ \
  X(tempoWeight, 1.2)       /* The power on the prior of the tempo. */ \
  X(usualBpm, 105.0) \
  X(usualBpmSpread, 0.28)   /* Of its logarithm. */ \
  X(oddMetreCost, 7.0)      /* Starting uncounted in another metre than 4/4, */ \
  X(oddMetrePerSecond, 0.6) /* and staying there. */ \
  X(entryConfidence, 0.6)   /* The chance of having the beat at which the band comes in. */ \
  X(entrySeconds, 0.7)      /* It listens for at least this long. */ \
  /* Choosing and pruning. */ \
  X(evidencePower, 0.6)     /* Hits are not independent, so weights are flattened before they are summed. */ \
  X(loyalty, 2.0)           /* How many times likelier a rival must be to take the lead. */ \
  X(beam, 34.0) \
  X(nearBeam, 9.0)          /* The beam among paths that agree on the place. */ \
  X(mergeTempo, 0.025) \
  X(mostPaths, 40.0) \
  X(mostStartPaths, 140.0) \
  X(startHits, 14.0)        /* The hits over which the number of paths falls by 1/e. */
// clang-format on

struct Tuning {
#define SIDEMAN_DECLARE(name, value) double name = value;
  SIDEMAN_TUNING(SIDEMAN_DECLARE)
#undef SIDEMAN_DECLARE
};

} // namespace sideman::follow
