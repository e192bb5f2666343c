version: 1
name: falling-bass
description: A ballad over a bass that walks down the scale.
key: C
sections:
  verse:
    - "| C | G/B | Am | Em/G |"
    - "| F | C/E | Dm7 | Gsus4 G |"
  chorus:
    - "| F | G | Em7 | Am |"
    - "| Dm7 | F/G G7 | C | Csus4 C |"
form: [verse, verse, chorus]
ending: Cadd9
