version: 1
name: blues-shuffle
description: A boogie on the guitar's fifths and sixths, a rolling bass, piano triplets and organ.
chart: twelve-bar-blues
swing: 0.667
level: 0.5
lead: {instrument: harmonica, range: C4 C6, level: -5}
parts:
  bass:
    instrument: finger-bass
    range: E1 G3
    lean: no
    verse:
      soft: 1- -1~ 5- -5~ | 1- -1~ 5- ^-
      medium:
        - 1! 3 5 6 | 1! 3 5 6^
        - 1!1 33 55 65 | 1!1 33 55 6^
      loud: 1!1 33 55 66 | 1!1 88 77 5^
    chorus:
      soft: 1 3 5 3 | 1 3 5 ^
      medium:
        - 1! 3 5 65 | 1! 8 7 5^
        - w! w w w | w! w w w
      loud: 1!1 88 77 55 | 1!1 33 55 85^
    ending: 1!' .1! -- -.
  guitar:
    instrument: overdriven-guitar
    drive: 0.25
    range: E2 E4
    voicing: power
    voices: 2
    strum: 3
    level: -7
    pan: -0.4
    verse:
      soft: 5'5~ 5'5~ 5'5~ 6'5~
      medium: 5'5' 6!'5' 5'5' 6!'5' | 5'5' 6!'5' 5'5' 6!'5' | 5'5' 6!'5' 5'5' 6!'5' | 5'5' 6!'5' 7'7' 6!'5'
      loud: 55' 6!6' 55' 6!6' | 55' 6!6' 77' 6!6'
    chorus:
      soft: 5'5' 6'5' 5'5' 6'5'
      medium: 55' 6!6' 77' 6!6'
      loud: 5!5 6!6 7!7 6!6 | 5!5 6!6 7!7 6!65
    ending: x!' .x! -- -.
  keys:
    instrument: piano
    range: A3 A5
    voicing: rootless
    voices: 3
    level: -3
    pan: 0.4
    verse:
      soft: x- .x' .. .. | .. x' .. ..
      medium:
        - x- .x' .. .. | x- .x' .. .p | -- .x' .. x' | x- .x' .. abc
        - .x' .x' .x' .x' | .x' .x' .x' x-
      loud: x!- .x' .x -x' | x!- .x' xxx x!-
    chorus:
      soft: .x' .. .x' .. | .x' .. x- --
      medium: x!- .x' .x' .x' | x!- .x' cba x-
      loud: x!xx xxx x!xx xxx | x!- .x' .x -x' | x!xx xxx x!xx xxx | x!- cba cba x!-
    ending: x!' .x! -- -.
  pad:
    instrument: percussive-organ
    range: C4 C6
    voicing: rootless
    voices: 3
    level: -11
    pan: 0.1
    verse:
      loud: .. x' .. x'
    chorus:
      medium: x- -- -- --
      loud: x!- -- -- -- | x- -- -x! --
    ending: .. .x! -- -.
