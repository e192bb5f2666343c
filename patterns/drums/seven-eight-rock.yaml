# Two, two and three. The tempo counts eighths.
version: 1
name: seven-eight-rock
metre: 7/8
tempo: 220
backing: rock
tab: |
  count  |1234567|
  hi-hat |XxXxXxx|
  snare  |--O---O|
  kick   |o---o--|
