# Eighths in three, with one backbeat.
version: 1
name: waltz-ballad
metre: 3/4
tempo: 96
backing: waltz
tab: |
  count  |1+2+3+|
  hi-hat |XxXxXx|
  snare  |----O-|
  kick   |o--?--|
