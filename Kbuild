# SPDX-License-Identifier: GPL-2.0
# The out-of-tree build. In a kernel tree, Kconfig does this job.

auo-essential := DRM DRM_PANEL BACKLIGHT_CLASS_DEVICE REGULATOR GPIOLIB
auo-missing := $(strip $(foreach name,$(auo-essential),$(if $(CONFIG_$(name)),,CONFIG_$(name))))

# "make clean" reads this file too, but not the kernel's configuration.
ifdef CONFIG_MODULES
ifneq ($(auo-missing),)
$(error panel-auo needs a kernel built with $(auo-missing))
endif
endif

export CONFIG_DRM_PANEL_AUO := m

obj-m += drivers/
obj-$(CONFIG_DRM_PANEL_AUO_KUNIT_TEST) += kunit/
