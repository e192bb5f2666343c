version: 1
name: three-chords
description: Plain rock on I, IV and V, with the flat seventh for colour.
key: G
sections:
  verse:
    - "| G | % | F | C |"
    - "| G | % | C | D |"
  chorus:
    - "| C | D | G | Em |"
    - "| C | D | G | Dsus4 D |"
form: [verse, verse, chorus]
