version: 1
name: reggae
description: A round bass with room in it, the skank on two and four, and the organ bubble.
chart: roots
level: 2
lead: {instrument: harmonica, range: C4 C6, level: -9}
parts:
  bass:
    instrument: finger-bass
    range: E1 E3
    lean: no
    verse:
      soft: 1- .1 5- .. | 1- .1 L- ..
      medium:
        - 1-.1 1-3- 5- .. | 1-.1 1-L- 1- ..
        - .. 1-11 5-3- 1-.. | 1- .1 3-5- 3-..
      loud: 1!-11 .13- 5-5- ..3- | 1!-11 .1L- 1- ..L/
    chorus:
      soft: 1- -. 3- 5- | 1- -. 5- ..
      medium: 1!-1- ..1- 3-5- -.3- | 1!-1- ..1- 5-3- 1-..
      loud: 1!-11 3-5- 8-.5 -.3- | 1!-11 3-5- 1-.L 1-/-
    ending: 1!' .. 1!- -.
  guitar:
    instrument: clean-guitar
    drive: 0.1
    range: C4 F5
    voices: 3
    strum: 4
    level: -7
    pan: 0.4
    verse:
      soft: .. x' .. x'
      medium: .. x!' .. x!' | .. x!' .. x!'x~
      loud: .. x!'x~ .. x!'x~
    chorus:
      soft: .. x!' .. x!'
      medium: .. x!'x' .. x!'x~
      loud: .. x!'x' .. x!'x' | .. x!'x' .. x!'x~x'.
    ending: x!' .. x!- -.
  pad:
    instrument: drawbar-organ
    range: E3 C5
    voices: 3
    level: -10
    pan: -0.45
    verse:
      medium: .x' .x' .x' .x'
      loud: .a' x'a' .a' x'a'
    chorus:
      soft: .x' .x' .x' .x'
      medium: .a' x'a' .a' x'a'
      loud: .x' x!'x' .x' x!'x' | .x' x!'x' .x' x!-
    ending: x!' .. x- -.
  keys:
    instrument: piano
    range: G3 G5
    voices: 4
    level: -7
    pan: -0.15
    verse:
      soft: .. x' .. x'
      medium: .. x' .. x'
      loud: .. x!' .. x!'
    chorus: .. x!' .. x!' | .. x!' .. x!' | .. x!' .. x!' | .. x!' .a' x!'
    ending: x!' .. x!- -.
  horns:
    instrument: brass
    range: A3 F5
    voices: 2
    level: -10
    pan: 0.15
    chorus:
      medium: .. .. .. .. | .. .. .. .. | .. .. .. .. | .. .x' x- -.
      loud: x!- -. .. .. | .. .a' ba x- | x!- -. .. .. | .. .x' x'x' x!-
    ending: x!' .. x!- -.
