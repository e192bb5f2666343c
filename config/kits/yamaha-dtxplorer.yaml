# Yamaha DTXplorer.
version: 1
name: yamaha-dtxplorer
ports: [DTXplorer, Yamaha DTXplorer]
notes:
  kick: [33]
  snare: [31, 34]
  side-stick: [37]
  tom-high: [48]
  tom-mid: [47]
  tom-low: [43]
  hat-closed: [42]
  hat-open: [46]
  hat-pedal: [44, 85]
  ride: [51, 52]
  crash: [49, 57]
