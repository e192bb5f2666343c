version: 1
name: punk
description: Downstroke eighths on picked bass and two guitars, muted in the verse and wide open in the chorus.
chart: garage
level: 1.5
lead: {instrument: overdriven-guitar, range: G3 C6, level: -5}
parts:
  bass:
    instrument: pick-bass
    level: -2.5
    range: E1 G3
    lean: no
    verse:
      soft: 1- 1- 1- 1- | 1- 1- 1- 1/
      medium:
        - 1!1 11 1!1 11 | 1!1 11 1!1 1/
        - 1!1 11! 11 11 | 1!1 11! 11 5/
      loud: 1!1 11 1!1 11 | 1!1 11 1!1 35
    chorus:
      soft: 11 11 11 11
      medium: 1!1 11 1!1 1p! | -1 11 1!1 5/
      loud: 1!1 11 1!3 5p! | -1 11 8!5 3/
    fill:
      - 8<8 55
      - 13 5/
    ending: 1!1 1!1 1!' ..
  guitar:
    instrument: distortion-guitar
    range: E2 E4
    voicing: power
    strum: 2
    drive: 0.5
    level: -10
    pan: -0.5
    verse:
      soft: 5'5' 5'5' 5'5' 5'5'
      medium:
        - x!5' 5'5' 5!'5' 5'5' | x!5' 5'5' 5!'5' xx
        - x!5' 5'x! 5'5' 5'5'
      loud: x!x xx x!x xx
    chorus:
      soft: xx xx xx xx
      medium: x!x xx x!x xp! | -x xx x!x xx
      loud:
        - x!x x!x x!x xp! | -x x!x x!x x!x!
        - x!- xx! -x xx | x!- xx! -x x!-
    ending: x!x x!x x!' ..
  keys:
    instrument: overdriven-guitar
    range: E3 E5
    voicing: power
    strum: 4
    drive: 0.45
    level: -10
    pan: 0.5
    verse:
      soft: x- -- -- --
      medium: x- -- -- -- | x- -- -x --
      loud: x!- -x! -- x-
    chorus:
      soft: x- -- x- --
      medium: x!- xx -x xp! | -- xx -x xx
      loud: x!x xx! -x xp! | -x xx! -x xx
    ending: x!x x!x x!' ..
