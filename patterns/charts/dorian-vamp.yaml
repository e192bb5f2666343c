version: 1
name: dorian-vamp
description: A two-chord funk vamp, with a bridge on the fourth.
key: Em
sections:
  verse:
    - "| Em7 | % | A9 | % |"
    - "| Em7 | % | A9 | A9 B7#9 |"
  bridge:
    - "| A9 | % | G9 | % |"
    - "| A9 | % | C9 | B7#9 |"
form: [verse, verse, bridge]
ending: Em9
