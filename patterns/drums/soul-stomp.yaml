# The snare on all four beats.
version: 1
name: soul-stomp
metre: 4/4
tempo: 126
backing: soul
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|
  snare  |O---O---O---O---|
  kick   |o-----o---o---o-|
