# Yamaha DTX502 and its relatives. With the snares off, the snare sends 31, 34 and 27.
version: 1
name: yamaha
ports: [Yamaha, DTX]
notes:
  kick: [36, 35]
  snare: [38, 40, 31, 34]
  side-stick: [37, 27]
  tom-high: [48]
  tom-mid: [47]
  tom-low: [43]
  hat-closed: [42, 79, 86]
  hat-open: [46, 78, 85]
  hat-pedal: [44, 83]
  ride: [51, 52, 53]
  crash: [59, 49, 55, 57]
