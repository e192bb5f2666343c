version: 1
name: four-chords
description: The four chords of pop, turned round for the chorus.
key: C
sections:
  verse:
    - "| Am | F | C | G |"
    - "| Am | F | C | Gsus4 G |"
  chorus:
    - "| C | G/B | Am | Fadd9 |"
    - "| C | G/B | F | G |"
form: [verse, verse, chorus, chorus]
ending: Cadd9
