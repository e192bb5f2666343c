# Eighths with both hands, growing louder.
version: 1
name: fill-build
metre: 4/4
tempo: 120
fill: true
backing: hard-rock
tab: |
  count   |1e+a2e+a3e+a4e+a|
  snare   |g-g-o-o-o-o-O-O-|
  tom-low |g-g-o-o-o-o-O-O-|
  kick    |o---o---o---o---|
