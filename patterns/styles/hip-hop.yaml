version: 1
name: hip-hop
description: A deep, sparse bass on the kick, dusty electric piano, strings and a vibraphone hook.
chart: minor-ninths
level: 0.5
lead: {instrument: muted-trumpet, range: A3 Bb5, level: -9.5, syncopate: yes}
parts:
  bass:
    instrument: synth-bass-2
    range: E1 E3
    level: -5
    verse:
      soft: 1!- -- .. .. | 1- -. .1 -.
      medium:
        - 1!- -..1' ..1- -. | 1!- -..1' ..1- -./-
        - 1!--1 -... ..1- ..5'. | 1!--1 -... ..1- .7'5'.
      loud: 1!--1' ...1 --1- ..8'. | 1!--1' ...1 --1- 7-5/
    chorus:
      soft: 1!- -- -- -. | 1- -- -1 -.
      medium: 1!- --.1 --1- -. | 1!- --.1 --5- -./-
      loud: 1!--1 --8'. 1--1 --5- | 1!--1 --8'. 1-.5 8-/-
    ending: 1!- -- -. ..
  keys:
    instrument: fm-piano
    range: F3 F5
    voicing: rootless
    voices: 4
    strum: 11
    level: -6
    pan: -0.2
    ring: yes
    verse:
      soft: x- -- -- -- | x- -- -- ..
      medium:
        - x- -- -..x -- | x- -. ..x' ..dc
        - x--. ..x- -- -. | x--. ..x- -- ..p-
      loud: x!--x' ..x- -. x'..x' | x!--x' ..x- -. .dcb
    chorus:
      soft: x- -- -x -- | x- -- -- --
      medium: x!- -x -- .x' | x!- -x -- .p | -- -x -- .x' | x!- -x -- dc
      loud: x!-.x --.x --x'. x-.. | x!-.x --.x --x'. x'.x'.
    ending: x!- -- -- ..
  guitar:
    instrument: vibraphone
    range: C5 E6
    voicing: rootless
    voices: 4
    level: 1
    pan: 0.4
    ring: yes
    verse:
      soft: .. .. .. .. | .. .. .. d- | .. .. .. .. | .. .. c- --
      medium: .. .. .. .. | .. .. .d cb
      loud: .. d--c --b- -. | .. .. .d ca
    chorus:
      soft: d- -- .. .. | .. .. c- b-
      medium: d--c --b- -. .. | d--c --a- -. .b
      loud: d--c --b- d--c --a- | d--c --b- -. abcd
    ending: d- -- -- ..
  pad:
    instrument: strings
    range: G3 G5
    voicing: open
    voices: 3
    level: -8
    pan: 0.15
    verse:
      loud: x- -- -- --
    chorus: x- -- -- --
    ending: x- -- -. ..
