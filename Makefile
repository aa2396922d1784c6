PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The matrices are small: extra BLAS threads only get in each other's way.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: book test lint lab clean

# --all re-runs unchanged pages too, so that a change in hydrolib is never missed.
book: $(VENV)/installed
	$(BIN)/jupyter-book build . --all --warningiserror --nitpick --keep-going

test: $(VENV)/installed
	$(BIN)/python -m pytest

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: $(VENV)/lab-installed
	$(BIN)/jupyter lab --LabApp.app_settings_dir=_lab $(LAB_OPTIONS) chapters

clean:
	rm -rf _build

$(VENV)/installed: requirements.txt constraints.txt pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --requirement requirements.txt
	touch $@

$(VENV)/lab-installed: $(VENV)/installed
	$(BIN)/python -m pip install --constraint constraints.txt --editable ".[lab]"
	touch $@
