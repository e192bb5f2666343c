# Quarters on a sloshy hat.
version: 1
name: hard-rock
metre: 4/4
tempo: 128
backing: hard-rock
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |O---O---O---O---|
  snare  |----O-------O---|
  kick   |o-o-----o-o---?-|
