# The default: General MIDI, and Roland's extra notes 22, 26 and 58.
version: 1
name: gm
notes:
  kick: [35, 36]
  snare: [38, 40]
  side-stick: [37]
  tom-high: [48, 50]
  tom-mid: [45, 47]
  tom-low: [41, 43, 58]
  hat-closed: [22, 42]
  hat-open: [26, 46]
  hat-pedal: [44]
  ride: [51, 53, 59]
  crash: [49, 52, 55, 57]
