version: 1
name: minor-ninths
description: A slow loop of rich minor chords.
key: Dm
sections:
  verse:
    - "|: Dm9 | % | Gm9 | A7b13 :|"
  hook:
    - "|: Bbmaj7 | Am7 | Gm9 | A7#9 :|"
form: [verse, verse, hook]
