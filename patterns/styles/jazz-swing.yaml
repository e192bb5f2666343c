version: 1
name: jazz-swing
description: Walking upright bass, rootless piano comping, four-to-the-bar guitar and a horn section.
chart: two-five-one
swing: 0.65
level: -1.5
lead: {instrument: alto-sax, range: G3 A5, level: -4}
parts:
  bass:
    instrument: upright-bass
    range: E1 A3
    lean: no
    verse:
      soft:
        - 1- -- 5- -- | 1- -- 5- ^-
        - 1- -- 5- -5~ | 1- -1~ 3- -^
      medium: w w! w w!
      loud: w w! w w! | w w! ww~ w!
    chorus:
      soft: w w w w
      medium: w w! w w! | w w! w w! | w w! w w! | w w!w~ w w!
      loud: w w! w w! | ww~ w! w w! | w w! w w! | w w! w-w~ w!
    ending: 1!' .1! -- -.
  keys:
    instrument: bright-piano
    range: D3 C5
    voicing: rootless
    voices: 4
    strum: 2
    level: -2
    pan: -0.3
    verse:
      soft:
        - x- -- -- .. | .. .x -- ..
        - x- .x' .. .. | x- -- -- ..
      medium:
        - x- .x' .. .. | .. x' .. .p | -- -. .x' .. | x' .. x- -.
        - .x' .. x- -. | x- .x' .. .. | .x' .. .x' .. | .. .x -- .p'
        - x' .. .x -- | .. .p -- .. | x- .x' .. x' | .x' .. x- ..
      loud:
        - x!- .x' .. .p! | -- .x' .x' .. | x!' .x -- .p!' | .. x' .x! --
        - .x!' .x -- x' | x!- .x' .. .p | -- x' .x' .. | x!- .x!' .x' .p'
    chorus:
      soft: x- -- x- -. | x- .x -- ..
      medium:
        - x!- .x' .. .p | -- -. x' .p' | .. .x -- .. | x- .x' .x' ..
        - .x -- .x' .. | x' .x -- .p | -- .. x- .x' | .. x' .x --
      loud: x!- .x' .x' .p! | -- .x' .x' .p! | -- x' .x! -- | x!' x!' .x! -.
    ending: x!' .x! -- -.
  guitar:
    instrument: jazz-guitar
    drive: 0
    range: C3 G4
    voices: 3
    strum: 6
    level: -12
    pan: 0.45
    verse:
      soft: .. x' .. x'
      medium: x-. x!' x-. x!'
      loud: x-. x!' x-. x!' | x-. x!' x-. x!'x~
    chorus:
      soft: x-. x' x-. x'
      medium: x-. x!' x-. x!'
      loud: x-. x!' x-. x!'x~
    ending: x!' .x -- -.
  horns:
    instrument: brass
    range: F3 F5
    voicing: open
    voices: 4
    level: -13
    pan: 0.1
    chorus:
      medium: .. .. .. .. | .. .. .. .p | -- -- -. .. | .. .. .. ..
      loud: x!' .x! -- .. | .. .. .x' .p! | -- -. .. .. | .. x' .x!' ..
    ending: x!' .x! -- -.
