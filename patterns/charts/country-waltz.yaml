version: 1
name: country-waltz
description: Sixteen bars at home, and eight away.
key: G
sections:
  verse:
    - "| G | % | G7 | C |"
    - "| G | Em | A7 | D7 |"
    - "| G | % | G7 | C |"
    - "| G | D7 | G | % |"
  chorus:
    - "| C | % | G | Em |"
    - "| Am | D7 | G | D7 |"
form: [verse, chorus]
