# The bass and the left guitar lean on the kick, so every stroke of a double pedal gets a palm-muted root.
version: 1
name: metal
description: Two high-gain guitars. One chugs with every kick, in unison with the bass, and the other rings over it.
chart: phrygian-riff
level: 1
lead: {instrument: distortion-guitar, range: G3 E6, level: -7}
parts:
  bass:
    instrument: pick-bass
    level: -1.5
    range: D1 D3
    verse:
      soft: 1- -- 1- --
      medium:
        - 1!- 1- 1!- 1- | 1!- 1- 1!- 3-
        - 1!- -1 -- 1- | 1!- -1 -- 5-
      loud: 1!1 11 1!1 11 | 1!1 11 1!1 43
    chorus:
      soft: 1- -- 1- -/
      medium: 1!- 1- 1!- 1- | 1!- 1- 1!- 5/
      loud: 1!1 11 1!1 11 | 1!1 11 8!1 5/
    fill:
      - 8!<- 7!5!
      - 1134 5431
    ending: 1!'1'1'1' 1!' 1!- --
  guitar:
    instrument: distortion-guitar
    range: D2 D4
    voicing: power
    lean: yes
    drive: 0.8
    level: -10
    pan: -0.6
    verse:
      soft: 1'. .. 1'. ..
      medium:
        - x!- 1'. 1'. 1'. | 1!'. 1'. 1'. 3!-
        - x!- .1' .. 1'. | 1!'. .1' .. 5!-
      loud: x!1' 1'1' 1!'1' 1'1' | x!1' 1'1' 1!'1' 4!3!
    chorus:
      soft: x- -- 1'. 1'.
      medium: x!- 1'. x!- 1'.
      loud: x!1' 1'1' x!1' 1'1' | x!1' 1'1' x!1' x!x!
    ending: x!'1'1'1' x!' x!- --
  keys:
    instrument: overdriven-guitar
    range: A2 A4
    voicing: power
    strum: 3
    drive: 0.7
    level: -11
    pan: 0.6
    verse:
      soft: x- -- -- --
      medium: x!- -x -- x- | x- -x -- 3<-
      loud: x!- -- -x! -- | x!- -- -- 4!3!
    chorus:
      soft: x- -- -- --
      medium: x!- -- -- -p | -- -- x- --
      loud: x!- -x! -- x!p! | -- -x! -- x!x!
    ending: x!' x!' x!- --
  pad:
    instrument: choir
    range: G3 G5
    level: -11
    chorus:
      loud: x- -- -- --
    ending: .. .. x- --
