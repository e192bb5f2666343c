# The kick plays three, three, two.
version: 1
name: pop-syncopated
metre: 4/4
tempo: 104
backing: pop
tab: |
  count  |1e+a2e+a3e+a4e+a|1e+a2e+a3e+a4e+a|
  hi-hat |x-x-x-x-x-x-x-x-|x-x-x-x-x-x-x-o-|
  snare  |----O-------O---|----O-------O---|
  kick   |o--o--o---o-----|o--o--o-o-o-----|
