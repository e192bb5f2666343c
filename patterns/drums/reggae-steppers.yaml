# A kick on every beat, and the side stick on three.
version: 1
name: reggae-steppers
metre: 4/4
tempo: 140
backing: reggae
tab: |
  count      |1e+a2e+a3e+a4e+a|
  hi-hat     |x-x-X-x-x-x-X-x-|
  side-stick |--------X-----?-|
  kick       |o---o---o---o---|
