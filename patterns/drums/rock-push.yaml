# The kick leans into beat three.
version: 1
name: rock-push
metre: 4/4
tempo: 120
backing: rock
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|
  snare  |----O-------O---|
  kick   |o-----o-o-------|
