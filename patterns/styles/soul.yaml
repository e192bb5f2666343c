version: 1
name: soul
description: A melodic bass under piano, backbeat guitar, organ and horns.
chart: soul-steps
level: 0
lead: {instrument: alto-sax, range: G3 A5, level: -4, syncopate: yes}
parts:
  bass:
    instrument: finger-bass
    range: E1 G3
    verse:
      soft: 1- -L 1- -. | 1- -L 1- 5/
      medium:
        - 1!- -5 8- 5- | 1!- -1 3- 5^
        - 1!--1~ ..5- 8--5 --1- | 1!--1~ ..5- 8- 5^
      loud: 1!--1 --5- 8-5- 6-5- | 1!--1 --3- 5-8- 5-.^
    chorus:
      soft: 1- -1 5- -5 | 1- -1 5- -/
      medium: 1!- 1'3 5- 65 | 1!- 1'3 58 5^
      loud:
        - 1!-.1 3-5- 8!-.5 6-5- | 1!-.1 3-5- 8!-5- 3-^-
        - 1!1 85 -5 85 | 1!1 85 -3 5^
    ending: 1!- -L 1- -.
  keys:
    instrument: bright-piano
    range: E3 E5
    voices: 4
    strum: 4
    level: -4
    pan: -0.3
    ring: yes
    verse:
      soft: x- -- -- -- | x- -- -c dc
      medium:
        - x- -x -- -- | x- -x -- -p | -- -x -- -- | x- -x -b cd
        - x- -- x'x -- | x- -- x'x -c
      loud: x!- -x -- x'x | x!- -x -- x'p | -- -x -- x'x | x!- -x -x -x
    chorus:
      soft: x- -- x- -- | x- -- x- -b
      medium: x!- x' x- x'a | x!- x' x- x'x
      loud: x!a xa x!a xx | x!a xa x!a xp! | -a xa x!a xx | x!x xx x!x xx
    ending: x!- -- x- -.
  guitar:
    instrument: clean-guitar
    drive: 0.1
    range: D4 G5
    voices: 3
    strum: 4
    level: -9
    pan: 0.5
    verse:
      soft: .. x' .. x'
      medium: .. x!' .. x!' | .. x!' .. x!'..x~
      loud: .. x!'..x~ .. x!'.x'. | .. x!'..x~ ..ab c-x'.
    chorus:
      soft: .. x' .. x'
      medium: .. x!'x~ .. x!'x~
      loud: x~x~ x!'x~ x~x~ x!'x'
    ending: .. .. x- -.
  pad:
    instrument: drawbar-organ
    range: C4 C6
    voices: 3
    level: -10
    pan: 0.2
    verse:
      loud: x- -- -- --
    chorus: x- -- -- --
    ending: x- -- -- -.
  horns:
    instrument: brass
    range: A3 F5
    voices: 3
    level: -9
    pan: -0.1
    chorus:
      medium: .. .. .. .. | .. .x' .x --
      loud: x!- -. .. .x' | .. x'x -- -. | x!- -. .. .x' | .. x' x'x' x!-
    ending: x!' .. x!- -.
