# A beat on each drum.
version: 1
name: fill-around-the-toms
metre: 4/4
tempo: 110
fill: true
backing: rock
tab: |
  count    |1e+a2e+a3e+a4e+a|
  tom-high |----Oooo--------|
  tom-mid  |--------Oooo----|
  snare    |Oooo------------|
  tom-low  |------------Oooo|
  kick     |o---?---?---?---|
