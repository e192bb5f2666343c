# One backbeat, on three.
version: 1
name: half-time
metre: 4/4
tempo: 136
backing: rock
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |X-x-X-x-X-x-X-x-|
  snare  |--------O-------|
  kick   |o-----?-------?-|
