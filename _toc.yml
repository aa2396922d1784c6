format: jb-book
root: chapters/index
parts:
  - caption: Foundations
    numbered: 1
    chapters:
      - file: chapters/foundations
  - caption: The papers
    numbered: 1
    chapters:
      - file: chapters/sabaneev
        title: "Sabaneev: an ellipse near a wall"
      - file: chapters/blokh
        title: "Blokh: a spheroid struck sideways"
      - file: chapters/norkin
        title: "Norkin: a blow in water of finite depth"
      - file: chapters/terentiev
        title: "Terentiev: a thin body enters the water"
      - file: chapters/haskind
        title: "Haskind: a body that makes waves"
  - caption: Where the papers stop
    numbered: 1
    chapters:
      - file: chapters/separation
      - file: chapters/wedge
      - file: chapters/ship
      - file: chapters/buoy
  - caption: The solvers
    numbered: 1
    chapters:
      - file: chapters/methods
      - file: chapters/own-shape
  - caption: Appendices
    chapters:
      - file: chapters/conventions
      - file: chapters/corrections
      - file: chapters/tables
      - file: chapters/teaching
      - file: chapters/api
      - file: chapters/bibliography
