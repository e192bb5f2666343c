# Roland TD modules.
version: 1
name: roland
ports: [Roland, V-Drums, TD-0, TD-1, TD-2, TD-3, TD-4, TD-5, TD-6, TD-7, TD-8, TD-9]
notes:
  kick: [36]
  snare: [38, 40]
  side-stick: [37]
  tom-high: [48, 50]
  tom-mid: [45, 47]
  tom-low: [43, 58, 41]
  hat-closed: [42, 22]
  hat-open: [46, 26]
  hat-pedal: [44]
  ride: [51, 59, 53]
  crash: [49, 55, 57, 52]
