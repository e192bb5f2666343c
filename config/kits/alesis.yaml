# Alesis Nitro and its relatives. Note 23 is the half-open hat, and 21 the foot splash.
version: 1
name: alesis
ports: [Alesis, Nitro]
notes:
  kick: [36]
  snare: [38, 40]
  tom-high: [48, 50]
  tom-mid: [45, 47]
  tom-low: [43, 58, 41, 39]
  hat-closed: [42]
  hat-open: [46, 23]
  hat-pedal: [44, 21]
  ride: [51]
  crash: [49, 57]
pedal:
  decides: [46]
