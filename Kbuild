# SPDX-License-Identifier: GPL-2.0
# The out-of-tree build. In a kernel tree, Kconfig does this job.

auo-top := $(dir $(lastword $(MAKEFILE_LIST)))

auo-essential := DRM DRM_PANEL BACKLIGHT_CLASS_DEVICE REGULATOR GPIOLIB
auo-missing := $(strip $(foreach name,$(auo-essential),$(if $(CONFIG_$(name)),,CONFIG_$(name))))

# "make clean" reads this file too, but not the kernel's configuration.
ifdef CONFIG_MODULES
ifneq ($(filter 0.% 1.% 2.% 3.% 4.% 5.% 6.0,$(VERSION).$(PATCHLEVEL)),)
$(error panel-auo needs Linux 6.1 or later, and this is $(VERSION).$(PATCHLEVEL))
endif
ifneq ($(auo-missing),)
$(error panel-auo needs a kernel built with $(auo-missing))
endif
endif

export CONFIG_DRM_PANEL_AUO := m

auo-version := $(shell bash -c '. "$$0"; echo "$$PACKAGE_VERSION"' "$(auo-top)dkms.conf")
subdir-ccflags-y += -DAUO_VERSION='"$(auo-version)"'

obj-m += drivers/

# The package leaves the tests out, and "make clean" enters every directory that is named.
ifneq ($(wildcard $(auo-top)kunit/Kbuild),)
obj-$(CONFIG_DRM_PANEL_AUO_KUNIT_TEST) += kunit/
endif
