# The ride pattern on the hat, which opens on one and three.
version: 1
name: jazz-two-feel
metre: 4/4
tempo: 132
backing: jazz-swing
tab: |
  count     |1+a2+a3+a4+a|
  hi-hat    |o--x-xo--x-x|
  kick      |g-----g-----|
  hat-pedal |---x-----x--|
