# Oom, pah, pah.
version: 1
name: waltz
metre: 3/4
tempo: 132
backing: waltz
tab: |
  count  |1+2+3+|
  hi-hat |x-x-x-|
  snare  |--o-o-|
  kick   |O-----|
