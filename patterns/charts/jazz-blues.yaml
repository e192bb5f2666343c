version: 1
name: jazz-blues
description: Twelve bars with the bebop changes.
key: F
bars:
  - "| F7 | Bb7 | F7 | Cm7 F7 |"
  - "| Bb7 | Bdim7 | F7 | Am7b5 D7b9 |"
  - "| Gm7 | C7 | F7 D7 | Gm7 C7 |"
ending: F13
