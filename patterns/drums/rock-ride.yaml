# A chorus on the ride, with a crash every other bar.
version: 1
name: rock-ride
metre: 4/4
tempo: 124
backing: rock
tab: |
  count |1e+a2e+a3e+a4e+a|1e+a2e+a3e+a4e+a|
  crash |?---------------|----------------|
  ride  |?-x-x-x-x-x-x-x-|x-x-x-x-x-x-x-x-|
  snare |----O-------O---|----O-------O---|
  kick  |o-------o-o-----|o-----o---o-----|
