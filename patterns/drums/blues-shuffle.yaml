# Swung eighths.
version: 1
name: blues-shuffle
metre: 4/4
tempo: 112
backing: blues-shuffle
tab: |
  count  |1+a2+a3+a4+a|
  hi-hat |X-xX-xX-xX-x|
  snare  |---O-----O--|
  kick   |o----?o----?|
