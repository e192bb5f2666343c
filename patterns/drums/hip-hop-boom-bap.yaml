# A hard backbeat, and a kick that skips into it.
version: 1
name: hip-hop-boom-bap
metre: 4/4
tempo: 90
backing: hip-hop
tab: |
  count  |1e+a2e+a3e+a4e+a|1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|x-x-x-x-x-x-x-o-|
  snare  |----O-------O---|----O-------O---|
  kick   |O------o--O-----|O-o----o--O-----|
