BIN := .venv/bin
# A finished install keeps its Python until PYTHON names another.
PYTHON ?= $(if $(and $(wildcard .venv/installed),$(realpath $(BIN)/python)),$(BIN)/python,python3)
INSTALLED := install-paper
STEP := @sh scripts/step
SNAKEMAKE := $(BIN)/python -m snakemake

TARGETS := paper figures tables check claims article report notebooks analyses extensions
BUILD = $(BIN)/python -m varswap.paper.build $(1) $(ARGS)

.PHONY: all resume install install-paper verify test test-slurm test-conda digitise benchmark lock clean rule_graph $(TARGETS)
.NOTPARALLEL: # Snakemake locks the folder, and shares out the cores itself.
# The first import of a module compiles it for all later jobs.
unexport PYTHONDONTWRITEBYTECODE

all: $(INSTALLED)
	@$(call BUILD)

$(TARGETS): $(INSTALLED)
	@$(call BUILD,$@)

rule_graph: $(INSTALLED)
	@$(call BUILD,$@)
	@$(BIN)/python scripts/paste_rule_graph.py

figure_%: $(INSTALLED)
	@$(call BUILD,$@)

resume: $(INSTALLED)
	$(SNAKEMAKE) --unlock
	$(MAKE) all

install-paper:
	@$(PYTHON) scripts/install.py paper

install:
	@$(PYTHON) scripts/install.py everything

verify: $(INSTALLED)
	@$(BIN)/python -m varswap.paper.verify $(ARGS)

test: install
	$(STEP) lint $(BIN)/ruff check .
	$(STEP) format $(BIN)/ruff format --check .
	$(STEP) snakefmt $(BIN)/python -m snakefmt --check Snakefile workflow/rules
	$(STEP) workflow $(SNAKEMAKE) --lint
	$(STEP) types $(BIN)/python -m mypy
	$(STEP) verify $(MAKE) --no-print-directory verify ARGS=
	$(STEP) tests $(BIN)/python -m pytest --quiet --numprocesses 2

test-slurm: install
	$(STEP) slurm unshare --net $$([ "$$(id -u)" = 0 ] || echo --map-current-user --keep-caps) \
		$(BIN)/python -m pytest --quiet tests/slurm/one_node.py

test-conda: install
	$(STEP) conda $(BIN)/python -m pytest --quiet tests/conda/fresh_environment.py

digitise: install
	@$(BIN)/python -m varswap.paper.digitise -- "$$PDF"

# With RELEASE=path, a checkout of a release, some lines also time that.
benchmark: install
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable '.[benchmark]'
	$(BIN)/python benchmarks/pricing.py
	$(BIN)/python benchmarks/payoffs.py
	$(BIN)/python benchmarks/options.py
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/simulation.py
	$(BIN)/python benchmarks/tables.py
	$(BIN)/python benchmarks/book.py
	$(BIN)/python benchmarks/workflow.py

# It does not reinstall, since the old lock may not satisfy the new pyproject.toml.
lock: $(if $(wildcard $(BIN)/uv),,install)
	$(STEP) lock $(BIN)/python scripts/lock.py

clean:
	rm -rf build .snakemake
