# A bar holds a whole son clave, 3-2: 1, the a of 1, the and of 2, the and of 3, and 4.
version: 1
name: salsa
description: A tumbao that skips the downbeat and takes each chord early, a piano montuno, and horns on the clave.
chart: montuno
level: -0.5
lead: {instrument: trumpet, range: A3 Bb5, level: -6, syncopate: yes}
parts:
  bass:
    instrument: upright-bass
    range: E1 G3
    lean: no
    verse:
      soft: ---5 --p- ---5 --p-
      medium:
        - ---5 --p!- ---5 --p!-
        - ---L --p!- ---5 --p!- | ---5 --p!- --3- 5-p!-
      loud: ---5! --p!- --15 --p!- | ---5! --p!- ---8 -5p!-
    chorus:
      soft: ---5 --p- ---L --p-
      medium: ---5! --p!- ---8 --p!- | ---L! --p!- --3- 5-p!-
      loud: ---5! --p!- --58! --p!- | ---8!< -5p!- --3- 5-p!-
    ending: 1!--5 --1!- -- --
  keys:
    instrument: bright-piano
    range: F3 G5
    level: -4
    pan: 0.25
    fill: none
    verse:
      soft: -c-a -b-p -.x- a.cp
      medium:
        - -x'-a -c-p -.x- a-cp
        - -b-c -a-p -.x- b-ap
      loud: -x-a -x-p! -.x!- x-ap!
    chorus:
      soft: -x-a -x-p -.x- x-.p
      medium: -x-c -x-p! -ax!- xabp
      loud: -x!-x -x!-p! -ax!- x!-xp!
    ending: x!--x --x!- -- --
  guitar:
    instrument: steel-guitar
    range: E3 A4
    level: -8
    pan: -0.4
    verse:
      soft: x'..x' ..x'. ..x'. x'...
      medium: x'..x' ..x'. ..x'. x'...
      loud: x!'.ax' .bx!'. a.x'. x!'.c.
    chorus: x!'.ax' .bx!'. a.x'. x!'.c.
    ending: x!'..x' ..x!- -- --
  horns:
    instrument: brass
    range: C4 A5
    level: -9
    pan: -0.1
    verse:
      loud: .. .. .. .. | .. .. ..x'. x!-..
    chorus:
      medium: x!'..x' ..x!- -. .. | .. .. ..x'. x!-..
      loud: x!'..x!' ..x!- -.x'. x!-.. | .a'b'c' ..x!- -.x'. x!-..
    ending: x!'..x!' ..x!- -- -.
