# Three and two, swung.
version: 1
name: five-four-swing
metre: 5/4
tempo: 168
backing: jazz-swing
tab: |
  count     |1+a2+a3+a4+a5+a|
  ride      |X--x-xx--X--x-x|
  snare?    |--g-----g------|
  kick      |o--------o-----|
  hat-pedal |---x--------x--|
