version: 1
name: bossa
description: Root and fifth on the upright, the nylon guitar's two-bar figure, piano and a flute.
chart: minor-cycle
level: -0.5
lead: {instrument: tenor-sax, range: G3 E5, level: -2}
parts:
  bass:
    instrument: upright-bass
    range: E1 G3
    lean: no
    verse:
      soft: 1- -- L- -- | 1- -- L- -/
      medium:
        - 1- -1~ L!- -L~ | 1- -1~ L!- -/
        - 1- -5 5!- -1~ | 1- -5 5!- -^
      loud: 1- -1 5!- -5 | 1- -1 L!- -^
    chorus:
      soft: 1- -1~ 5- -- | 1- -1~ L- --
      medium: 1- -5 5!- -1 | 1- -5 5!- -p | -- -5 5!- -1 | 1- -5 8!- 5^
      loud: 1!- -5 8!- -5 | 1!- -5 5!- -p! | -- 15 8!- -5 | 1!- 35 8!- 5^
    ending: 1- -L 1- --
  guitar:
    instrument: nylon-guitar
    range: E3 B4
    voicing: rootless
    voices: 4
    strum: 3
    level: -6
    pan: -0.3
    verse:
      soft: x- -- .x -- | .. x- -. x-
      medium:
        - x- x- .x -p | -x -. x- x-
        - x- .x -. x- | .. x- .x -.
      loud: x!- x' .x -p! | -x' .x -. x'x~
    chorus:
      soft: x- .x -- x- | .. x- .x --
      medium: x!- x- .x -p | -x -x -. x-
      loud: x!'x~ x'x -x' .p! | -x' .x -x~ x'x'
    ending: x- -x -- --
  keys:
    instrument: piano
    range: A3 F5
    voicing: rootless
    voices: 4
    strum: 10
    level: -8
    pan: 0.35
    ring: yes
    verse:
      soft: x- -- -- -- | .. .. .. ..
      medium: x- -- -- -- | .. .. .b cd
      loud: x- -- -x -- | .. x- -- -p | -- -- -x -- | .. .d cb a-
    chorus:
      soft: x- -- -- --
      medium: x- -- -- -p | -- -- -x --
      loud: x!- -x -- x- | .. x- -x -p | -- -x -- x- | .. x- -d cb
    ending: .. ab cd --
  horns:
    instrument: flute
    range: E4 C6
    voices: 3
    level: -7
    pan: 0.1
    chorus:
      medium: c- -- -- -b | c- -- -. .. | b- -- -- -c | b- -- -. ..
      loud: c- -b -- a- | b- -- -. .a | bc -b -- c- | b- -- -. ..
    ending: c- -- -- --
