version: 1
name: second-line
description: A street parade. The sousaphone plays the tresillo and the big four, with rolling piano and brass.
chart: parade
level: 3
lead: {instrument: trumpet, range: G3 Bb5, level: -6, syncopate: yes}
parts:
  bass:
    instrument: tuba
    range: E1 G3
    lean: no
    level: -1
    verse:
      soft: 1-.1 -.5- .. L-.. | 1-.1 -.5- .. L!-./
      medium:
        - 1!-.3 -.5- ..5'. 6!-5'. | 1!-.3 -.5- ..8'. 5!-./
        - 1!-.1 -.L- ..1'. 3!-5'. | 1!-.1 -.L- .1'3'. 5!-.^
      loud: 1!-.3 -.5- .5'6'. 8!-5'. | 1!-.3 -.5- 8'6'5'. 3!-.^
    chorus:
      soft: 1-.3 -.5- ..5'. L!-..
      medium: 1!-.1' 3'.5- ..8'. 6!-5'. | 1!-.1' 3'.5- ..3'. L!-./
      loud: 1!-.1' 3'.5!- .6'8'. 6!-5'3' | 1!-.1' 3'.5!- 8'.6'5' 3!-.^
    fill:
      - .1'3'5' 8!<-5/
      - 8'.6'5' 3!-.^
    ending: 1!'..1!' ..5'. 1!- --
  keys:
    instrument: piano
    range: E3 G5
    voicing: open
    voices: 4
    strum: 6
    level: -7
    pan: 0.3
    verse:
      soft: x-.x -.x- .. x-..
      medium:
        - x-.x -.x- .abc x!-..
        - ..x'. .x-. abcx -.x'.
      loud: x!-ax -ax!- .abc x!-x'.
    chorus:
      soft: x-.x -.x- ..x'. x-..
      medium: x!-.x -.x- ..x'. x!-.. | x!-.x -.x- dcba x!-.p'
      loud: x!-ax! -ax!- abcd x!-x'x'
    ending: x!'..x!' ..x'. x!- --
  guitar:
    instrument: banjo
    range: D3 A4
    voices: 4
    strum: 4
    level: -13
    pan: -0.45
    verse:
      soft: .. x' .. x'
      medium: .x' .x' .x' x!'x'
      loud: x'.x'x~ x!'.x'. x'.x'x~ x!'.x'.
    chorus: x'.x'x~ x!'.x'. x'.x'x~ x!'.x'.
    ending: x!'..x!' ..x'. x!- --
  horns:
    instrument: brass
    range: A3 F5
    level: -9
    pan: -0.1
    verse:
      loud: .. .. .. .. | .. .. ..x'. x!-..
    chorus:
      medium: x!-.x -.x- -. .. | .. .. .a'b'. x!-..
      loud: x!-.x! -.x!- ..x'. x!-.. | .a'b'c' ..x- -.x'. x!-..
    ending: x!'..x!' ..x'. x!- -.
