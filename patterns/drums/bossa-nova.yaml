# The clave runs over two bars.
version: 1
name: bossa-nova
metre: 4/4
tempo: 132
backing: bossa
tab: |
  count      |1+2+3+4+|1+2+3+4+|
  hi-hat     |xxxxxxxx|xxxxxxxx|
  side-stick |x--x--x-|--x--x--|
  kick       |o--oo--o|o--oo--o|
