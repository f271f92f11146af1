PYTHON ?= python3
BIN := .venv/bin
# Where this is set, every start would compile the project and its dependencies again.
unexport PYTHONDONTWRITEBYTECODE
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
WORD_6 := $(PIP) --only-binary :all: office-oxide 2>/dev/null \
	|| echo "office-oxide has no wheel for this machine, so Word 6 and 95 files will be refused."
STYLES := $(shell find plagcheck -name '*.css')
CATALOGUES := $(wildcard plagcheck/locale/*/LC_MESSAGES/django.po)
FORMAT_CSS := $(BIN)/css-beautify --indent-size 2 --end-with-newline

.PHONY: run install install-dev test-tools test lint format messages pins

run: install
	$(BIN)/plagcheck serve --demo $(ARGS)

install: .venv/installed

install-dev: .venv/installed-dev

# Three processes keep two cores busy, since many tests wait for a server.
test: test-tools
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/djlint --check --quiet templates
	@for file in $(STYLES); do $(FORMAT_CSS) $$file | diff -u $$file - || exit 1; done
	PLAGCHECK_SECRET_KEY=unused $(BIN)/mypy --strict

format: install-dev
	$(BIN)/ruff check --quiet --fix-only .
	$(BIN)/ruff format --quiet .
	-$(BIN)/djlint --reformat --quiet templates
	@$(FORMAT_CSS) --replace $(STYLES) >/dev/null

# Bring the catalogues up to date with the source, and list what is left to translate.
messages: install-dev
	@$(BIN)/python -m tests.languages.catalogues

test-tools: install-dev
	@tests/support/install-tools.sh
	@$(BIN)/plagcheck fetch-model .venv/sentence-model

# Record the tested versions: those of everything, the benchmarks' peers too.
pins:
	$(BIN)/python -m pip install --quiet --editable '.[dev,bench,word6]'
	$(BIN)/python -m pip list --format freeze --exclude plagcheck --exclude pip \
		--exclude setuptools | tr 'A-Z_' 'a-z-' > constraints.txt

$(BIN)/python:
	@$(if $(ANY_PLATFORM),true,$(PYTHON) -m config.supported)
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt $(CATALOGUES) | $(BIN)/python
	@echo "Installing plagcheck into .venv; the first time takes a minute."
	$(PIP) --editable .
	@$(WORD_6)
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt $(CATALOGUES) | $(BIN)/python
	$(PIP) --editable '.[dev]'
	@$(WORD_6)
	@touch $@ .venv/installed
