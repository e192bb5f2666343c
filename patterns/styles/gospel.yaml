version: 1
name: gospel
description: Two-handed piano and a swelling organ over a bass that walks up to each chord, with a choir.
chart: amen-changes
level: 0
lead: {instrument: alto-sax, range: G3 A5, level: -4}
parts:
  bass:
    instrument: finger-bass
    range: E1 G3
    lean: no
    verse:
      soft: 1- -- -1 5/ | 1- -- -L -^
      medium:
        - 1!- -1 35 6^ | 1!- -5 8- 5/
        - 1!- .1 3<- 5^ | 1!- .1 L- 1/
      loud: 1!- 13 56 8^ | 1!- .1 8<5 3^
    chorus:
      soft: 1- -1 3- 5^
      medium: 1!1 35 85 3^ | 1!- 35 68 5/
      loud: 1!3 56 8!6 5^ | 1!1 8<5 35 6^
    fill:
      - 5<6 865/
      - 1.3'4' 5'6'8'^
    ending: 1!- 35 1!- --
  keys:
    instrument: bright-piano
    range: D3 F5
    voicing: open
    voices: 5
    strum: 7
    level: -5
    pan: -0.25
    ring: yes
    verse:
      soft: x- -- -c de | x- -- x- -p | -- -- -d cb | x- -- x- --
      medium:
        - x- -x -- x'p | -- -x -c de
        - x- .x' x- -x | x- .x' x- cdep
      loud: x!- x'x -x x'p! | -- x'x -x cdex
    chorus:
      soft: x- x- x- -p | -- x- x- de
      medium: x!a x'x -a x'p! | -a x'x -x xx
      loud: x!x x!'x -x x!'p! | -x x!'x x!x xxx
    ending: x!- xx x!- --
  pad:
    instrument: drawbar-organ
    range: C4 C6
    voices: 4
    level: -12
    pan: 0.3
    verse:
      soft: x- -- -- --
      medium: x- -- -- -- | x- -- -- .x'
      loud: x- -- .x' .p | -- -- -- --
    chorus:
      soft: x- -- -- --
      medium: .x' .x' x- -- | .x' .x' x- -p'
      loud: x!- .x' .x' .p! | -- .x' x!- --
    ending: x- -- x!- --
  guitar:
    instrument: clean-guitar
    range: D4 G5
    strum: 4
    drive: 0.15
    level: -11
    pan: 0.5
    verse:
      loud: .. x' .. x'
    chorus: .. x!' .. x!'x~
    ending: .. .. x- --
  horns:
    instrument: choir
    range: G3 E5
    level: -8
    pan: -0.1
    chorus:
      medium: x- -- -- -- | x- -- -. ..
      loud: x!- -- x- -p | -- -- -. x-
    ending: x- -- -- --
