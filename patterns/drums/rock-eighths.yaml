# The plain rock beat.
version: 1
name: rock-eighths
metre: 4/4
tempo: 116
backing: rock
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|
  snare  |----O-------O---|
  kick   |o-------o-?-----|
