PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The matrices are small: extra BLAS threads only get in each other's way.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: book test lint lab bench clean

# --all re-runs unchanged pages too, so that a change in hydrolib is never missed.
book: $(VENV)/installed
	$(BIN)/jupyter-book build . --all --warningiserror --nitpick --keep-going

test: $(VENV)/installed
	$(BIN)/python -m pytest

lint: $(VENV)/installed
	mkdir -p _build/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	for page in $$(grep -l '^kernelspec:' chapters/*.md); do \
	    $(BIN)/jupytext --quiet --to ipynb --output _build/lint/$$(basename $$page .md).ipynb $$page; \
	done
	$(BIN)/ruff check --no-respect-gitignore --select E9,F,I,NPY _build/lint/*.ipynb

lab: $(VENV)/lab-installed
	$(BIN)/jupyter lab --LabApp.app_settings_dir=_lab $(LAB_OPTIONS) chapters

bench: $(VENV)/installed
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[bench]"
	OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BIN)/python benchmarks/run.py

clean:
	rm -rf _build

$(VENV)/installed: requirements.txt constraints.txt pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --requirement requirements.txt
	touch $@

$(VENV)/lab-installed: $(VENV)/installed
	$(BIN)/python -m pip install --constraint constraints.txt --editable ".[lab]"
	touch $@
