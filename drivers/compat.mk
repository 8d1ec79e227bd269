# SPDX-License-Identifier: GPL-2.0
# Run the probes that a header lists against the kernel being built for.

auo-probe = $(shell sed -n 's/^ \* probe //p' $(1) | \
	while read -r name header word; do \
		grep -qsw "$$word" "$(srctree)/include/$$header" && echo "-DHAVE_$$name"; \
	done)

auo-compat-flags := $(call auo-probe,$(dir $(lastword $(MAKEFILE_LIST)))compat.h)
