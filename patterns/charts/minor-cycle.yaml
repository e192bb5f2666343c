version: 1
name: minor-cycle
description: Round the cycle of fifths in the minor, and out to the major.
key: Am
sections:
  A:
    - "| Am9 | % | Dm9 | G13 |"
    - "| Cmaj7 | Fmaj7 | Bm7b5 | E7b9 |"
  B:
    - "| Fmaj7 | Fm6 | Em7 | A7b13 |"
    - "| Dm9 | G13 | Cmaj7 | Bm7b5 E7b9 |"
form: [A, A, B, A]
