PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test floors lint reference bench bench-sty flights

demo: .venv/core
	mkdir -p build
	$(BIN)/python examples/loan.py build/loan.pdf
	$(BIN)/python examples/ledger.py build/ledger.pdf
	$(BIN)/foliotab --spec examples/report.toml -o build/report.pdf
	@echo "Open build/loan.pdf, build/ledger.pdf and build/report.pdf"

test: .venv/test
	$(BIN)/pytest -q -n auto

floors: .venv-floors/test
	.venv-floors/bin/pytest -q -n auto

lint: .venv/lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy --strict src tests/options/typed_usage.py
	$(BIN)/lint-imports

reference: .venv/core
	$(BIN)/python docs/reference.py

bench: .venv/bench
	$(BIN)/python benchmarks/run.py

bench-sty: .venv/core
	$(BIN)/python benchmarks/sty.py

flights: .venv/test
	$(BIN)/python benchmarks/read_back_flights.py

.venv/core: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/test .venv/lint .venv/bench: .venv/core
	$(BIN)/pip install -q -e ".[$(@F)]"
	touch $@

# Each "name>=version" in pyproject.toml becomes the constraint name==version.
.venv-floors/test: pyproject.toml
	$(PYTHON) -m venv --clear $(@D)
	grep -oE '[A-Za-z0-9._-]+>=[0-9.]+' pyproject.toml | sed 's/>=/==/' >$(@D)/floors.txt
	$(@D)/bin/pip install -q --no-compile -c $(@D)/floors.txt -e ".[test]"
	touch $@
