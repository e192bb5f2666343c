# Two beats of groove, then sixteenths on the snare.
version: 1
name: fill-snare
metre: 4/4
tempo: 110
fill: true
backing: rock
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x---------|
  snare  |----O---OoooOooo|
  kick   |o-----?---------|
