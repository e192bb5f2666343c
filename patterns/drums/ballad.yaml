# A quiet verse on the side stick.
version: 1
name: ballad
metre: 4/4
tempo: 72
backing: ballad
tab: |
  count      |1e+a2e+a3e+a4e+a|
  hi-hat     |x-x-x-x-x-x-x-x-|
  side-stick |----x-------x---|
  kick       |o-----o-o-----?-|
