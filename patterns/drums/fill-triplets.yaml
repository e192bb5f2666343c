# Triplets around the kit.
version: 1
name: fill-triplets
metre: 4/4
tempo: 112
fill: true
backing: blues-shuffle
tab: |
  count    |1+a2+a3+a4+a|
  tom-high |---Ooo------|
  tom-mid  |------Ooo---|
  snare    |Ooo---------|
  tom-low  |---------Ooo|
  kick     |o--?--?--?--|
