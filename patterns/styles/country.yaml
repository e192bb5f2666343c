version: 1
name: country
description: Boom-chick. Root and fifth with walk-ups, a strummed flat-top, a picked electric and a fiddle.
chart: back-roads
level: 0
lead: {instrument: fiddle, range: G3 B5, level: -6}
parts:
  bass:
    instrument: upright-bass
    range: E1 G3
    lean: no
    verse:
      soft: 1- -. L- -. | 1- -. L- /-
      medium:
        - 1!- .1~ L- -. | 1!- -. 5- 3/
        - 1!- -. 5- .5~ | 1!- .1~ L- /-
      loud: 1!- .1~ L!- .L~ | 1!- .1~ 5- 3/
    chorus:
      soft: 1- -. 5- -. | 1- -. L- /-
      medium: 1!- .1 5!- .5 | 1!- 3- 5- /-
      loud: 1!- 3- 5- 6- | 8!- 6- 5- 3/
    fill:
      - 12 3/
      - 5<- 3/
    ending: 1!- L- 1!- --
  guitar:
    instrument: steel-guitar
    range: A2 G4
    voices: 4
    strum: 9
    level: -9.5
    pan: -0.35
    verse:
      soft: a- x- b- x-
      medium:
        - a- x!x b- x!x
        - a- x!- b- x!x | a- x!x b- x!x
      loud: ax~ x!x bx~ x!x
    chorus:
      soft: a- xx b- xx
      medium: x- x!x -x x!x
      loud: x!x x!x xx x!x | x!x x!x -x x!x
    ending: x!- x' x!- --
  keys:
    instrument: clean-guitar
    range: G3 E5
    drive: 0.15
    level: -7
    pan: 0.45
    verse:
      soft: .. x' .. x' | .. x' .. 3<-
      medium: .. x' .. x' | .1' 3<- 56 8-
      loud: 1'1' x' 1'1' x' | 1'2 3<5 65 3-
    chorus:
      soft: .. x' .. x'
      medium: .a x' .b x' | .a x' 3<- 5-
      loud: ab cx' ab cx' | 8<- 65 3<- 21
    ending: .. 3<- x- --
  pad:
    instrument: fiddle
    range: G3 B5
    voices: 2
    level: -14
    pan: 0.15
    verse:
      loud: b- -- -- --
    chorus:
      medium: b<- -- -- -- | a- -- -- -.
      loud: x- -- -x -- | b<- -- a- -.
    ending: .. .. x- --
