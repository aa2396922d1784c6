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
  - caption: Appendices
    chapters:
      - file: chapters/conventions
      - file: chapters/api
      - file: chapters/bibliography
