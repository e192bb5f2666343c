# Sixteenths on the hat, with ghost notes around the backbeat.
version: 1
name: funk-ghost-notes
metre: 4/4
tempo: 98
backing: funk
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |xxxxxxxxxxxxxxxx|
  snare  |----O--g-g-gO--g|
  kick   |o-o---?---o--?--|
