# A lazy backbeat, with a pickup on the kick.
version: 1
name: soul-backbeat
metre: 4/4
tempo: 96
backing: soul
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|
  snare  |----O-------O---|
  kick   |o------oo-?----?|
