# Each target sets up what it needs in .venv. To choose the interpreter: make demo PYTHON=/path/to/python

IS_RECENT := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$name $(IS_RECENT) 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin

.PHONY: demo test lint docs benchmark

demo: .venv/has-seawall
	$(BIN)/seawall run demo --out results/demo

test: .venv/has-dev
	$(BIN)/pytest -n auto --dist loadgroup

lint: .venv/has-dev .venv/has-benchmark
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/has-seawall
	$(BIN)/python scripts/update_manual.py $(if $(DATA),--data "$(DATA)")

benchmark: .venv/has-benchmark
	$(BIN)/python -m benchmarks $(ONLY)

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "seawall needs Python 3.11 or newer, and none was found."; exit 1; }
	"$(PYTHON)" -m venv .venv

.venv/has-seawall: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
