# A kick on every beat.
version: 1
name: pop-four-on-the-floor
metre: 4/4
tempo: 118
backing: pop
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|
  snare  |----O-------O---|
  kick   |o---o---o---o---|
