PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench

demo: .venv/core
	mkdir -p build
	$(BIN)/python examples/loan.py build/loan.pdf
	$(BIN)/python examples/ledger.py build/ledger.pdf
	$(BIN)/foliotab --spec examples/report.toml -o build/report.pdf
	@echo "Open build/loan.pdf, build/ledger.pdf and build/report.pdf"

test: .venv/test
	$(BIN)/pytest -q -n auto

lint: .venv/lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy --strict src
	$(BIN)/lint-imports

bench: .venv/bench
	$(BIN)/python benchmarks/run.py

.venv/core: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/test .venv/lint .venv/bench: .venv/core
	$(BIN)/pip install -q -e ".[$(@F)]"
	touch $@
