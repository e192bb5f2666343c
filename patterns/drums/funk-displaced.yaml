# The second backbeat of the first bar comes an eighth late.
version: 1
name: funk-displaced
metre: 4/4
tempo: 112
backing: funk
tab: |
  count  |1e+a2e+a3e+a4e+a|1e+a2e+a3e+a4e+a|
  hi-hat |x-o-x-x-x-o-x-x-|x-o-x-x-x-o-x-x-|
  snare  |----O--g------O-|-g--O--g-g--O---|
  kick   |o-------o-o-----|--o-----o-o---o-|
