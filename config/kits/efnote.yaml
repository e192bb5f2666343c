# EFNOTE 3B. The rim of the snare sends 37, and the bell of a crash 56.
version: 1
name: efnote
ports: [EFNOTE]
notes:
  kick: [36]
  snare: [38]
  side-stick: [37]
  tom-high: [48, 50]
  tom-mid: [45, 47]
  tom-low: [43, 58]
  hat-closed: [42, 22]
  hat-open: [46]
  hat-pedal: [44]
  ride: [51, 59, 53]
  crash: [49, 57, 56]
