version: 1
name: samba
description: The bass is the surdo, short on one and heavy on two, under a partido alto guitar.
chart: rio-changes
level: 0
lead: {instrument: trumpet, range: A3 Bb5, level: -6, syncopate: yes}
parts:
  bass:
    instrument: finger-bass
    range: E1 G3
    lean: no
    verse:
      soft: 1' L!- 1' L!-
      medium:
        - 1'..1 L!--L~ 1'..1 L!--/
        - 1'..5~ 5!--5~ 1'..1~ L!--^
      loud: 1'..1 L!--L 1'..1 5!--^
    chorus:
      soft: 1'..1~ L!- 1'..1~ L!-
      medium: 1'..5 5!--1 1'..1 L!--/ | 1'..5 5!--1 1'..1 L!<--^
      loud: 1'..5 8!--5 1'..1 L!--^ | 1'..5 5!--3 1'.1'. L!--/
    fill:
      - 1'..5 8!<-5/
      - .3'.5' 8!-5^
    ending: 1' L!- 1!- --
  guitar:
    instrument: nylon-guitar
    range: E3 B4
    voicing: rootless
    voices: 4
    strum: 3
    level: -5
    pan: -0.3
    verse:
      soft: x-x' .x-. .x-. x-.p'
      medium:
        - x'.x'. .x-x' .x-. x'..p | --x'. .x-x' .x-. x'.x'.
        - x-x'. x'x-x' .x-. x'.x'x~
      loud: x!'x~x'x~ x'x!-x' x~x!-x~ x'x~x'p!'
    chorus:
      soft: x-x' .x-x' .x-. x-x'
      medium: x!'.x'. x'x-x' .x-x' .x-p | --x'. x'x-x' .x-x' .x-x'
      loud: x!'x~x!'x~ x'x!-x' x~x!-x' x~x!-p!'
    ending: x!'.x'. .x!-- -- --
  keys:
    instrument: piano
    range: A3 A5
    voicing: rootless
    voices: 4
    level: -10
    pan: 0.35
    verse:
      soft: x- -- .. .. | .. .x-- -. ..
      medium: x-.. ...x -- .. | .x'.. x'..x -- ...p'
      loud: .x'.. x'.x'. .x'.x -- | .x'.. x'.x'. .x'.x' ..x'.
    chorus:
      soft: x- -- .x-- --
      medium: x!-.x' ..x- .x'.x -- | .x'.. x'.x'. .x'.x --.p'
      loud: x!-.x' .x'x'. .x!'.x' .x'.p! | --.x' .x'x'. .x!'.x' x'.x'.
    ending: .. .x!-- -- --
  horns:
    instrument: brass
    range: A3 F5
    level: -10
    pan: 0.1
    chorus:
      medium: .. .. .. .. | .. .x'.x' .x-- -.
      loud: x!-.x' ..x- -. .. | .. .x'.x' .x!'.x' ..x!-
    ending: .. .x!-- -- -.
