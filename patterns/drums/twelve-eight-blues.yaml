# A slow blues.
version: 1
name: twelve-eight-blues
metre: 12/8
tempo: 60
backing: blues-shuffle
tab: |
  count |1+a2+a3+a4+a|
  ride  |XxxXxxXxxXxx|
  snare |---O-----O--|
  kick  |o----oo----o|
