version: 1
name: roots
description: Two minor chords rocking, and a brighter chorus.
key: Am
sections:
  verse:
    - "| Am | Dm | Am | Dm |"
    - "| Am | Dm | F | G |"
  chorus:
    - "| C | G | Am | F |"
    - "| C | G | Dm | Em |"
form: [verse, verse, chorus]
