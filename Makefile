PYTHON ?= python3
BIN := .venv/bin

.DEFAULT_GOAL := help
.PHONY: help reproduce test lint bench proofs check-proofs clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-13s %s\n", $$1, $$2}' Makefile

reproduce: .venv/installed ## regenerate the paper's tables on CP-SAT, PySAT and Z3
	$(BIN)/checkcodes reproduce --out out/reproduce

test: .venv/installed-dev ## run the tests
	$(BIN)/pytest -q -rfEs -n 2

lint: .venv/installed-dev ## run ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

bench: .venv/installed ## compare solvers and encodings on the quick suite
	$(BIN)/checkcodes bench --out out/bench

proofs: .venv/installed-dev ## regenerate the archive in proofs/
	$(BIN)/python -m solvers.certificates.archive proofs

check-proofs: .venv/installed-dev ## recheck every archived result
	$(BIN)/checkcodes recheck proofs/*/

clean: ## remove the virtual environment and out/
	rm -rf .venv out

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@ .venv/installed
