# The same on the ride, with a sixteenth before the backbeat.
version: 1
name: six-eight-rock
metre: 6/8
tempo: 76
backing: rock
tab: |
  count |1.+.a.2.+.a.|
  ride  |X-x-x-X-x-x-|
  snare |------O-----|
  kick  |o---oo----o-|
