# The ride pattern, with the hat on two and four. Snare and kick comp freely.
version: 1
name: jazz-swing
metre: 4/4
tempo: 150
backing: jazz-swing
tab: |
  count     |1+a2+a3+a4+a|
  ride      |x--X-xx--X-x|
  snare?    |--g--g--g--g|
  kick?     |g-----g-----|
  hat-pedal |---x-----x--|
