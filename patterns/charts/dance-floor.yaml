version: 1
name: dance-floor
description: Minor sevenths that never settle.
key: Am
sections:
  verse:
    - "| Am7 | % | D9 | % |"
    - "| Am7 | % | Fmaj7 | E7sus4 E7 |"
  chorus:
    - "| Dm7 | Em7 | Fmaj7 | G |"
    - "| Dm7 | Em7 | Fmaj7 | E7 |"
form: [verse, chorus]
