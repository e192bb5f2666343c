version: 1
name: hard-rock
description: Palm-muted power chords that open up in the chorus, over picked bass.
chart: minor-riff
level: 0.5
lead: {instrument: distortion-guitar, range: G3 D6, level: -8.5}
parts:
  bass:
    instrument: pick-bass
    level: -1.5
    range: E1 E3
    verse:
      soft: 1- -- -1 1- | 1- -- -1 1/
      medium:
        - 1!1 11! 11 1!1 | 1!1 11! 11 1!/
        - 1!- 11 1!- 11 | 1!- 11 1!1 5/
      loud:
        - 1!-11 1-11 1!-11 1-11 | 1!-11 1-11 1!-11 1/
        - 1!1 11! 11 1!1 | 1!1 11! 18 5!/
    chorus:
      soft: 1- -1 1- -- | 1- -1 1- 5/
      medium: 1!1 11 1!1 11 | 1!1 11 1!1 1/
      loud: 1!1 11 1!1 11 | 1!1 11 1!1 1/ | 1!1 11 1!1 11 | 1!1 88 55 1!/
    ending: 1!' 1!' 1!- --
  guitar:
    instrument: distortion-guitar
    drive: 0.6
    range: E2 E4
    voicing: power
    strum: 3
    level: -11
    pan: -0.5
    verse:
      soft: 1'1' 1'1' 1'1' 1'1' | 1'1' 1'1' 1'1' x-
      medium:
        - x!1' 1'x! 1'1' x!1' | x!1' 1'x! 1'1' x!-
        - x!- 1'1' x!- 1'1' | x!- 1'1' 1'x! --
      loud:
        - x!-1'1' 1'-1'1' x!-1'1' 1'-1'1' | x!-1'1' 1'-1'1' x!- x!x
        - x!1' 1'x! -1' x!1' | x!1' 1'x! -1' x!x
    chorus:
      soft: x- -- -- -- | x- -- -- 1'1'
      medium: x!- -- -x! -- | x!- -- -x! -x
      loud: x!- -x! -- xx | x!- -x! -- xp! | -- -x! -- xx | x!x xx x!x x!x!
    ending: x!' x!' x!- --
  keys:
    instrument: overdriven-guitar
    drive: 0.4
    range: B2 B4
    voicing: power
    strum: 5
    level: -11
    pan: 0.5
    verse:
      soft: x- -- -- --
      medium: x- -- -- -- | x- -- -- x-
      loud: x!- -x! -- x!- | x!- -x! -- --
    chorus:
      soft: x- -- -- --
      medium: x!x xx x!x xx
      loud: x!x xx! xx xx | x!x xx! xx xp! | -x xx! xx xx | x!x xx x!x xx
    ending: x!' x!' x!- --
  pad:
    instrument: rock-organ
    range: G3 G5
    voices: 3
    level: -9
    pan: 0.1
    chorus:
      medium: x- -- -- --
      loud: x!- -- -- -- | x- -- -- -p | -- -- -- -- | x- -- -- --
    ending: .. .. x!- --
