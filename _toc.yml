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
      - file: chapters/blokh
      - file: chapters/norkin
      - file: chapters/terentiev
      - file: chapters/haskind
  - caption: Beyond the papers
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
