# Two beats of three eighths.
version: 1
name: six-eight-ballad
metre: 6/8
tempo: 60
backing: ballad
tab: |
  count  |1+a2+a|
  hi-hat |XxxXxx|
  snare  |---O--|
  kick   |o----?|
