# Ghost notes fill the middle of each triplet.
version: 1
name: half-time-shuffle
metre: 4/4
tempo: 150
backing: blues-shuffle
tab: |
  count  |1+a2+a3+a4+a|1+a2+a3+a4+a|
  hi-hat |x-xx-xx-xx-x|x-xx-xx-xx-x|
  snare  |-g--g-O---g-|-g--g-O---g-|
  kick   |o----o-----o|--o--o------|
