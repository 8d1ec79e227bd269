# SPDX-License-Identifier: GPL-2.0
# Run the probes that compat.h lists against the kernel being built for.

auo-compat-h := $(dir $(lastword $(MAKEFILE_LIST)))compat.h

auo-compat-flags := $(shell sed -n 's/^ \* probe //p' $(auo-compat-h) | \
	while read -r name header word; do \
		grep -qsw "$$word" "$(srctree)/include/$$header" && echo "-DHAVE_$$name"; \
	done)
