# The hat opens on every off-beat.
version: 1
name: disco
metre: 4/4
tempo: 120
backing: disco
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-o-x-o-x-o-x-o-|
  snare  |----O-------O---|
  kick   |o---o---o---o---|
