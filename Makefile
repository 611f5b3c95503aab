# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
PANEL ?= b156han02.1
KERNEL ?= 6.12
OUT ?= build/patches

# Not every shell expands the ~ in "make KDIR=~/linux".
expand-home = override $1 := $$(HOME)$$(subst ^~,,^$$(value $1))
$(foreach name,KDIR KSRC OUT INSTALL_MOD_PATH, \
	$(if $(filter ~/%,$(firstword $(value $(name)))),$(eval $(call expand-home,$(name)))))

# Recipes read these from the environment, so that their text stays text.
export KDIR INSTALL_MOD_PATH PANEL KERNEL KSRC OUT SIGNOFF SEED STEPS DEPTH DEBIAN_MIRROR OLD
export PYTHONPATH := $(CURDIR)/tools

kbuild = $(MAKE) -C "$$KDIR" M="$(CURDIR)"
python = tools/setup/need.sh python3 && python3
pytest = bin=$$(tools/setup/python.sh) && PATH="$$bin:$$PATH" pytest $(PYTEST)
tool-tests = tests/bringup_tools tests/checker
parallel = -n auto --maxschedchunk=2

modules: headers
	+$(kbuild) modules

install: modules
	@tools/install.sh install

uninstall: headers
	@tools/install.sh remove

headers:
	@test -f "$$KDIR/Makefile" || { \
		echo "error: no kernel headers in $$KDIR; install linux-headers-$$(uname -r)," \
		     "or set KDIR= to a built kernel tree" >&2; exit 1; }

clean:
	+@if test -f "$$KDIR/Makefile"; then $(kbuild) clean; fi
	rm -rf build

deb:
	@tools/make-deb.sh build

demo:
	@$(python) -m vboard.demo "$$PANEL"

bench:
	@$(python) -m vboard.bench

bench-check:
	@python3 -m panelcheck.bench $${OLD:+"$$OLD"}

patches:
	@python3 -m upstream

docs:
	@bin=$$(tools/setup/python.sh) && tree=$$(tools/setup/source.sh newest) && \
		KERNEL_TREE="$$tree" "$$bin/sphinx-build" -q -W -E Documentation build/html
	@echo "Manual: build/html/index.html"

# The host's tests go first and alone, so that a slip there shows before anything is built.
test: quick = --sample=test
test: $(if $(PYTEST),,test-tools)
	@$(pytest) $(parallel) --sample=test tests/board $(if $(PYTEST),$(tool-tests))

test-tools:
	@tools/setup/need.sh device-tree-compiler
	@$(pytest) -n auto $(quick) $(tool-tests)

test-board:
	@$(pytest) $(parallel) tests/board

test-compare:
	@$(pytest) -n auto tests/compare

test-all:
	@tools/run-tests.sh all

stress:
	@export STEPS=$${STEPS:-10000} DEPTH=$${DEPTH:-7}; \
		$(pytest) $(parallel) tests/board/test_kunit.py tests/board/test_walk.py

test-install:
	@$(pytest) -v -n auto --dist loadfile tests/install

# The patch tests keep only one core busy, so they go beside the others.
test-install-and-patches:
	@$(pytest) -v -n auto --dist loadfile tests/patches tests/install

test-patches:
	@$(pytest) -v tests/patches

lint:
	@$(pytest) -v -n auto tests/lint

.PHONY: modules install uninstall headers clean deb demo bench bench-check patches docs
.PHONY: test test-all test-tools test-board test-compare stress test-install test-patches lint
.PHONY: test-install-and-patches
