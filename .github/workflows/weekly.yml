# In a file of its own: GitHub disables a scheduled workflow after 60 days without activity in the
# repository, and that must not stop the book from being published.
name: Newest dependencies

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  newest-dependencies:
    strategy:
      fail-fast: false
      matrix:
        include: # the newest Python that the Makefile allows for each
          - { target: test, python: "3.14" }
          - { target: book, python: "3.15" }
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Drop the pins, leaving the ranges in pyproject.toml
        run: ": > constraints.txt"
      - run: make ${{ matrix.target }}
