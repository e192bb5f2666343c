version: 1
name: soul-steps
description: Diatonic sevenths that climb by step, and a gospel turn.
key: F
sections:
  verse:
    - "| Fmaj7 | Gm7 | Am7 | Gm7 |"
    - "| Fmaj7 | Dm7 | Gm7 | C9sus4 |"
  chorus:
    - "| Bbmaj7 | Am7 | Gm7 | F F7 |"
    - "| Bbmaj7 | Am7 Dm7 | Gm7 | Bb/C |"
form: [verse, verse, chorus]
