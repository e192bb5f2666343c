# Nothing on one: kick and side stick fall together on three.
version: 1
name: reggae-one-drop
metre: 4/4
tempo: 144
backing: reggae
tab: |
  count      |1+a2+a3+a4+a|
  hi-hat     |x-xX-xx-xX-x|
  side-stick |------X-----|
  kick       |------O-----|
