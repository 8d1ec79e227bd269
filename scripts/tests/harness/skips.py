# SPDX-License-Identifier: GPL-2.0
"""The skips that each group of tests expects, by the reasons that they give. Any other fails."""

import os

from . import build

_NO_FIELD_EDIDS = "no EDIDs from shipped panels were given"
_NO_EXACT_TIME = "needs exact time, to judge a maximum"

# What the kernel's version decides, with the first series that is known not to skip.
_ON_OLDER_KERNELS = {
    "needs a kernel with panel followers": [6, 6],
    "needs a ti-sn65dsi86 that waits for HPD": [6, 6],
}

# Some stable kernels have these changes and some do not, and mainline has removed the callback.
_ON_A_KERNEL_OF_YOUR_OWN = {
    "needs of_syscon_register_regmap()",
    "this kernel's ti-sn65dsi83 doubles a dual link's blanking",
    "this kernel's panels have no get_timings()",
}

# What each group's kernel is built without, or its machine cannot do.
_BY_GROUP = {
    "qemu": {_NO_EXACT_TIME},
    "bare": {
        "needs mainline's panel drivers",
        "needs panel-lvds, loaded before panel-auo",
        "needs the bridge's own driver",
        "needs of_syscon_register_regmap()",
        "needs the DP AUX bus",
        "needs CONFIG_FAILSLAB, with ignore-gfp-wait off",
        "needs CONFIG_GPIO_PCA953X",
        "needs CONFIG_PINMUX",
        "needs CONFIG_PM_SLEEP",
        "needs CONFIG_RTC_HCTOSYS",
    },
    "in-tree": {
        "needs mainline's panel drivers",
        "needs panel-lvds, loaded before panel-auo",
        "needs the bridge's own driver",
        "needs CONFIG_FAILSLAB, with ignore-gfp-wait off",
        "needs CONFIG_GPIO_PCA953X",
        "needs CONFIG_PINMUX",
        "needs CONFIG_PROVE_LOCKING",
        "needs of_syscon_register_regmap()",
        _NO_EXACT_TIME,
        "needs CONFIG_RTC_HCTOSYS",
        _NO_FIELD_EDIDS,
    },
}


def expected(group: str, version: str = "") -> set[str]:
    """The version is that of the kernel which ran the tests, if one did."""
    reasons = set(_BY_GROUP.get(group, ()))
    if not version:
        return reasons

    if not os.environ.get("FIELD_EDIDS"):
        reasons.add(_NO_FIELD_EDIDS)
    if os.environ.get("KSRC"):
        reasons |= _ON_A_KERNEL_OF_YOUR_OWN
    for reason, mended_in in _ON_OLDER_KERNELS.items():
        if build.numbers(version) < mended_in:
            reasons.add(reason)
    return reasons
