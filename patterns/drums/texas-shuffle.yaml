# Both hands shuffle over four kicks.
version: 1
name: texas-shuffle
metre: 4/4
tempo: 128
backing: blues-shuffle
tab: |
  count |1+a2+a3+a4+a|
  ride  |x-xx-xx-xx-x|
  snare |g-gO-gg-gO-g|
  kick  |o--o--o--o--|
