version: 1
name: minor-blues
description: Twelve bars in the minor.
key: Am
bars:
  - "| Am7 | Dm7 | Am7 | A7 |"
  - "| Dm7 | % | Am7 | % |"
  - "| F7 | E7#9 | Am7 | E7#9 |"
ending: Am9
