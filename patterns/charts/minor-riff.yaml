version: 1
name: minor-riff
description: Heavy rock on the natural minor.
key: Em
sections:
  verse:
    - "| Em | % | G | D |"
    - "| Em | % | C | D |"
  chorus:
    - "| C | G | D | Em |"
    - "| C | G | Am | B |"
form: [verse, verse, chorus]
