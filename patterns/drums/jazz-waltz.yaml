# The ride swings in three.
version: 1
name: jazz-waltz
metre: 3/4
tempo: 156
backing: waltz
tab: |
  count     |1+a2+a3+a|
  ride      |X--x-xx--|
  snare?    |--g---g--|
  kick      |o--------|
  hat-pedal |---x--x--|
