# Eighths on the floor tom.
version: 1
name: rock-floor-tom
metre: 4/4
tempo: 126
backing: hard-rock
tab: |
  count   |1e+a2e+a3e+a4e+a|
  snare   |----O-------O---|
  tom-low |o-o-o-o-o-o-o-o-|
  kick    |o-------o-o-----|
