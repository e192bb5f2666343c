version: 1
name: afrobeat
description: An ostinato bass, a muted tenor guitar that interlocks with the rhythm guitar, organ and horn riffs.
chart: lagos-vamp
level: 2
lead: {instrument: trumpet, range: A3 Bb5, level: -3, syncopate: yes}
parts:
  bass:
    instrument: finger-bass
    range: E1 G3
    lean: no
    verse:
      soft: 1-.1' .. .5'7'. 8'... | 1-.1' .. .5'4'. 3'...
      medium:
        - 1!-.1' ..3'. .4'.5' ..7'. | 1!-.1' ..3'. .5'4'. 3'.1'.
        - 1!'.1'. ...5' 7'.8- ...5' | 1!'.1'. ...5' 4'.3- ..L'.
      loud: 1!-.1' .1~3'. 4'.5'5' .7'8!'. | 1!-.1' .1~3'. 5'.4'3' .1'L'.
    chorus:
      soft: 1-.1' ..5'. .7'.8' ....
      medium: 1!-.5' 7'.8'. .8'.7' 5'.3'. | 1!-.5' 7'.8'. .5'.4' 3'.1'.
      loud: 1!-1~5' 7'.8!'. .8'7'5' 4'.3'1' | 1!-1~5' 7'.8!<- .5'4'3' 1'.L'/
    fill:
      - .5'7'8' 7'5'4'3'
      - 8<-.7' 5'.3'/
    ending: 1!'..1!' ..1!- -- --
  guitar:
    instrument: clean-guitar
    range: D4 G5
    voicing: rootless
    strum: 3
    drive: 0.1
    level: -9
    pan: 0.5
    verse:
      soft: ..x'x' .... ..x'x' ....
      medium:
        - ..x'x' ..x'. .x'.x' ..x'.
        - .x~x'x' ...x' .x~x'. x'.x~x'
      loud: x~x~x!'x' x~x~x!'x~ x~x!'x~x' x~x~x!'x~
    chorus:
      soft: ..x'x' ..x'. ..x'x' ..x'.
      medium: x~.x!'x' x~.x'. x~x'.x' x~.x!'.
      loud: x~x~x!'x' x~x'x!'x~ x~x!'x~x' x~x'x!'x'
    ending: x!'..x!' ..x!- -- --
  keys:
    instrument: muted-guitar
    range: A2 C5
    level: -5
    pan: -0.5
    verse:
      soft: 8'... .5'.7' 8'... .5'..
      medium: 8'8'.5' .7'.8' ..5'. 4'5'.. | 8'8'.5' .7'.8' ..5'. 3'1'..
      loud: 8'8'.5' 7'8'.5' 8'.5'. 4'5'.7'
    chorus: 8'8'.5' 7'8'.5' 8'.5'. 4'5'.7' | 8'8'.5' 7'8'.5' 8'.5'. 3'4'.5'
    ending: 1'..5' ..8- -- --
  pad:
    instrument: percussive-organ
    range: G3 G5
    voicing: rootless
    level: -12
    pan: 0.15
    verse:
      loud: x-.x -- .. .. | .. .. .x'.x --
    chorus: x-.x -- -. .. | .. .x'.x -- -.
    ending: .. ..x- -- --
  horns:
    instrument: brass
    range: A3 F5
    level: -9
    pan: -0.1
    chorus:
      medium: x!'.x'x' ..x- -. .. | .. .. .. .. | x!'.x'x' ..x- -.c'b' a-.. | .. .. .. ..
      loud: x!'.x'x' ..x!- -.c'b' a-.. | .. .x'.x' x!- -.
    ending: x!'..x!' ..x!- -- -.
