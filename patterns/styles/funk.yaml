version: 1
name: funk
description: Heavy on the one, with ghosted sixteenths, scratch guitar, clavinet and horn stabs.
chart: dorian-vamp
level: 2
lead: {instrument: alto-sax, range: G3 A5, level: -5, syncopate: yes}
parts:
  bass:
    instrument: finger-bass
    range: E1 G3
    level: 1
    verse:
      soft: 1!-.. ...1~ ..1'. .... | 1!-.. ...1~ ..1'. .57'^
      medium:
        - 1!-.1~ ..8'. .1~1'. 5'.7'8' | 1!-.1~ ..8'. .1~1'. 3'4'5'^
        - 1!-.. 1~.7'8' ..1~1' ..5'. | 1!-.. 1~.7'8' ..1~1' .5'7'^
      loud:
        - 1!-1~8' .1~7'8!' .1~1'1~ 5'7'8!'1~ | 1!-1~8' .1~7'8!' .1~1'1~ 3'4'5'^
    chorus:
      soft: 1!--. ..1'. ..5'. 7'.8'. | 1!--. ..1'. ..5'. ..^-
      medium: 1!-.1' ..3'. 4'.5'. .7'8!'. | 1!-.1' ..3'. 4'.5'. 8'7'5'^
      loud: 1!-8'1~ 1'.8!'1~ 1'.5'7' 8!'.7'5' | 1!-8'1~ 1'.8!'1~ 1'3'4'5' 8!'7'5'^
    ending: 1!'..1!' ..1!- -- ..
  guitar:
    instrument: clean-guitar
    drive: 0.1
    range: D4 G5
    voicing: rootless
    voices: 3
    strum: 3
    level: -9
    pan: 0.45
    verse:
      soft: .... x'... .... x'..x~ | .... x'... ...x' ....
      medium:
        - ..x~x~ x!'..x' ..x~. x!'.x~x~ | ..x~x~ x!'..x' .x'x~. x!'...
        - x'.x~x' .x~x'. x~.x~x' .x~x!'. | x'.x~x' .x~x'. x~x~.. x!'.x~x~
      loud: x!'x~x~x' x~x~x!'x~ x~x'x~x~ x!'x~x'x~
    chorus:
      soft: x'... x'..x' .... x'...
      medium: x!-.x~ x'.x~x' .x~x'. x!'.x~x' | x!-.x~ x'.x~x' .x~x'. x!'x'x'.
      loud: x!-x~x' x!'x~x~x' x~x'x!'x~ x!'x~x'x' | x!-x~x' x!'x~x~x' x~x'x!'x~ x!'x'x!'x'
    ending: x!'..x!' ..x!- -- ..
  keys:
    instrument: clavinet
    range: E3 C5
    voices: 3
    level: -10
    pan: -0.45
    verse:
      soft: x'... .... ..a'. .... | x'... .... ..a'b' ....
      medium: x!'..a~ ..x'. a'.a~x' .... | x!'..a~ ..x'. a'.a~x' ..b'a'
      loud: x!'.a'a~ x'a~.x' a'.x'a~ .x'a'. | x!'.a'a~ x'a~.x' a'.x'a~ c'b'a'.
    chorus:
      soft: x-.. ...x' .... ....
      medium: x!-.a' .a~x'. a'.x'. .a~x'a~
      loud: x!'a~a'x' .a~x!'a~ a'x'.a~ x!'a~x'a'
    ending: x!'..x!' ..x!- -- ..
  horns:
    instrument: brass
    range: C4 A5
    voicing: rootless
    voices: 3
    level: -10
    pan: 0.1
    verse:
      loud: x!'... .. .. .. | .. .. .. .x'.x!' | .. .. .. .. | .. .. ..x'. x!-..
    chorus:
      medium: x!'... .. .. .. | .. .. .. ..p!- | .. .. .. .. | .. ...x' ..x'. x!-..
      loud: x!-.. ...x!' .. .. | .. x'..x' ..x!- -. | x!-.. ...x!' .. .. | .. .. x'x'.x' .x'x!'.
    ending: x!'..x!' ..x!- -- ..
