# SPDX-License-Identifier: GPL-2.0
# The commands. What the kernel's own make reads is in Kbuild.

KDIR ?= /lib/modules/$(shell uname -r)/build
OUT ?= out

# Values reach the scripts through the environment, so that the shell never parses them.
export KDIR OUT PANEL HOST DT CAPTURE MAP ONLY

# Some shells export HOST as the machine's name.
ifeq ($(origin HOST),environment)
HOST :=
endif

kbuild = $(MAKE) -C "$$KDIR" M="$(CURDIR)"
groups = $(shell awk '/^[a-z]/ && /$(1)/ { print $$1 }' scripts/tests/groups)
test-groups := $(call groups,.)

# Set the shell's arguments to the one file that a variable names, or else to each of its words.
files-in = if [ -e "$$$(1)" ]; then set -- "$$$(1)"; else set -f; set -- $$$(1); fi

modules: need-kdir
	+$(kbuild) modules

# Debian's headers leave depmod out of modules_install.
install: modules
	+$(kbuild) modules_install
	PATH="$$PATH:/usr/sbin:/sbin" depmod -b "$${INSTALL_MOD_PATH:-/}" \
		"$$(cut -d'"' -f2 "$$KDIR/include/generated/utsrelease.h")"

clean:
	+if [ -f "$$KDIR/Makefile" ]; then $(kbuild) clean; fi
	rm -rf out

need-kdir:
	@[ -f "$$KDIR/Makefile" ] || { echo "No kernel build in $$KDIR:" \
		"install your kernel's headers, or set KDIR." >&2; exit 1; }

deb:
	@scripts/install/setup $@ >&2
	@scripts/install/make-deb "$$OUT"

check-dt:
	@[ -n "$$DT" ] || { echo "Name the tree: make check-dt DT=board.dtb" >&2; exit 2; }
	@scripts/install/setup check-dt
	@case "$$DT " in *.dts\ * | *.dts[io]\ *) scripts/install/setup source ;; esac
	@$(call files-in,DT); scripts/panel-auo check-dt -- "$$@"

check-capture:
	@[ -n "$$PANEL" ] && [ -n "$$CAPTURE" ] || { echo "Name the panel and the file:" \
		"make check-capture PANEL=b156xw02-v7 CAPTURE=board.sr" >&2; exit 2; }
	@scripts/install/setup $@
	@$(call files-in,CAPTURE); \
		scripts/panel-auo check-capture --panel="$$PANEL" $${MAP:+--map="$$MAP"} --out="$$OUT" -- "$$@"

demo:
	@scripts/install/setup $@
	@scripts/tests/run $@ --panel="$$PANEL" --host="$$HOST" --out="$$OUT"

bench bench-capture coverage survey tool-data:
	@scripts/install/setup $@
	@scripts/tests/run $@

mutate:
	@scripts/install/setup $@
	@scripts/tests/run $@ --only="$$ONLY"

# The kernel needs few of the packages, so it builds while the others install.
test: chosen = $(call groups,\tdefault\t) $(ALSO)
test:
	@scripts/install/setup uml
	@$(MAKE) -s -j2 first-kernel other-packages chosen="$(chosen)"
	@scripts/tests/run test $(chosen)

# apt may replace the compiler under it. The tests then build what is missing.
first-kernel:
	-@scripts/tests/build-kernel uml default >/dev/null

other-packages:
	@scripts/install/setup $(chosen)

$(test-groups:%=test-%): test-%:
	@scripts/install/setup $*
	@scripts/tests/run test $*

help:
	@echo "make [KDIR= ARCH= CROSS_COMPILE=]  build drivers/panel-auo.ko"
	@echo "make install [INSTALL_MOD_PATH=]   install it"
	@echo "make deb [OUT=]                    build the DKMS package"
	@echo "make check-dt DT='board.dtb [overlay...]'"
	@echo "                                   check a board's device tree"
	@echo "make check-capture PANEL= CAPTURE='file...' [MAP=VDD=D0,PWM=D1 OUT=]"
	@echo "                                   judge a capture"
	@echo "make demo [PANEL= HOST= OUT=]      light the panels on the virtual board"
	@echo "make test [ALSO='group...']        run the linters and the tests"
	@echo "make test-GROUP [ONLY= SUITE=]     one of: $(test-groups)"
	@echo "make bench | bench-capture | coverage | mutate | survey | tool-data"
	@echo "                                   see Documentation/testing.md"

.PHONY: modules install clean need-kdir deb check-dt check-capture demo bench bench-capture \
	coverage mutate survey tool-data test first-kernel other-packages help $(test-groups:%=test-%)
