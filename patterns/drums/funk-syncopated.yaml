# Eighths on the hat over a sixteenth-note kick.
version: 1
name: funk-syncopated
metre: 4/4
tempo: 104
backing: funk
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|
  snare  |----O--g-g--O---|
  kick   |o--o--o---o--?--|
