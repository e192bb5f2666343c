# Both hands on the hat; the right one moves to the snare.
version: 1
name: pop-sixteenths
metre: 4/4
tempo: 100
backing: pop
tab: |
  count  |1e+a2e+a3e+a4e+a|
  hi-hat |Xxxx-xxxXxxx-xxx|
  snare  |----O-------O---|
  kick   |o-----?-o-------|
