# Three and two.
version: 1
name: five-four-rock
metre: 5/4
tempo: 120
backing: rock
tab: |
  count  |1+2+3+4+5+|
  hi-hat |xxxxxxxxxx|
  snare  |--O-----O-|
  kick   |o--o-oo---|
