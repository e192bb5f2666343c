# Millenium MPS-850.
version: 1
name: millenium
ports: [Millenium, MPS-]
notes:
  kick: [36, 35]
  snare: [38, 40]
  tom-high: [48, 50]
  tom-mid: [45, 47]
  tom-low: [43, 58, 41, 39]
  hat-closed: [42, 22]
  hat-open: [46, 26]
  hat-pedal: [44]
  ride: [51, 59, 53]
  crash: [49, 55, 57, 52]
