version: 1
name: twelve-bar-blues
description: A blues with the quick change and a turnaround.
key: A
bars:
  - "| A7 | D7 | A7 | % |"
  - "| D7 | % | A7 | % |"
  - "| E7 | D7 | A7 D7 | A7 E7 |"
ending: A9
