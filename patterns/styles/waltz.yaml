version: 1
name: waltz
description: Bass on one and chords on two and three, with accordion and strings.
metre: 3/4
chart: country-waltz
level: -1
lead: {instrument: fiddle, range: G3 B5, level: -6}
parts:
  bass:
    instrument: upright-bass
    range: E1 G3
    lean: no
    verse:
      soft: 1- -- .. | 1- -- ..
      medium:
        - 1!- -- L- | 1!- -1 5- | 1!- -- L- | 1!- 3- 5/
        - 1!- -1~ L- | 1!- -- 5- | 1!- -1~ 5- | 1!- 3- /-
      loud: 1!- -1 5- | 1!- -5 /- | 1!- -1 5- | w! w w
    chorus:
      soft: 1- -- -- | 1- -- L-
      medium: 1!- -1 5- | 1!- 3- 5/
      loud: 1!- 3- 56 | w! w w
    ending: 1!- -- -.
  keys:
    instrument: piano
    range: G3 E5
    voices: 3
    level: -3
    pan: -0.3
    verse:
      soft: .. x- -. | .. x-. x'
      medium:
        - .. x!-. x' | .. x!-. x' | .. x!-. x' | .. x-. xa
        - a- x!-. x' | a- x!-. x' | a- x!-. x' | ab cb x-
      loud: a!- x!' x' | a!- x!'x' x'
    chorus:
      soft: x- -- b- | x- -b cb
      medium: x!- x-. x' | x!- xb cb
      loud: x!- x!'x x' | x!a xa xa
    ending: x!- -- -.
  guitar:
    instrument: steel-guitar
    range: E3 A4
    voices: 4
    strum: 10
    level: -10
    pan: 0.4
    ring: yes
    verse:
      soft: a- c- d-
      medium: a- x- x- | a- x- xx~
      loud: a!- x!x~ xx~
    chorus:
      soft: ab cd cb
      medium: x!- xx~ x-
      loud: x!- xx xx
    ending: x!- -- -.
  pad:
    instrument: accordion
    range: C4 A5
    voices: 2
    level: -6
    pan: 0.1
    verse:
      loud: x- -- --
    chorus:
      soft: b- -- --
      medium: x- -- -- | x- -- a-
      loud: x!- -- x- | x- -a ba
    ending: x- -- -.
