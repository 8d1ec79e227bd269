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
test-groups := lint tools dt kunit bare qemu console weston builds in-tree dkms distro demo-kernel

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
	@if [ -e "$$DT" ]; then scripts/panel-auo check-dt -- "$$DT"; else set -f; scripts/panel-auo check-dt -- $$DT; fi

check-capture:
	@[ -n "$$PANEL" ] && [ -n "$$CAPTURE" ] || { echo "Name the panel and the file:" \
		"make check-capture PANEL=b156xw02-v7 CAPTURE=board.sr" >&2; exit 2; }
	@scripts/install/setup $@
	@if [ -e "$$CAPTURE" ]; then set -- "$$CAPTURE"; else set -f; set -- $$CAPTURE; fi; \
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

test:
	@scripts/install/setup lint tools dt kunit $(ALSO)
	@scripts/tests/run test lint tools dt kunit $(ALSO)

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
	@echo "make test-GROUP                    one of: $(test-groups)"
	@echo "make bench | bench-capture | coverage | mutate | survey | tool-data"
	@echo "                                   see Documentation/testing.md"

.PHONY: modules install clean need-kdir deb check-dt check-capture demo bench bench-capture \
	coverage mutate survey tool-data test help $(test-groups:%=test-%)
