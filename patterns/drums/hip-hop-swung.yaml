# Swung sixteenths in the kick.
version: 1
name: hip-hop-swung
metre: 4/4
tempo: 86
backing: hip-hop
tab: |
  count  |1.+.a.2.+.a.3.+.a.4.+.a.|
  hi-hat |x--x--x--x--x--x--x--x--|
  snare  |------O-----------O-----|
  kick   |O----o-----o---O-------?|
