version: 1
name: two-five-one
description: Thirty-two bars of turnarounds, with a bridge round the cycle of fifths.
key: C
sections:
  A:
    - "| Cmaj7 | A7b9 | Dm7 | G7 |"
    - "| Em7 A7 | Dm7 G7 | C6 | Dm7 G7 |"
  B:
    - "| Gm7 | C7 | Fmaj7 | Bb7 |"
    - "| Am7 | D7 | Dm7 | G7 |"
form: [A, A, B, A]
ending: C6/9
