// SPDX-License-Identifier: GPL-2.0
/* A module of its own, as a kernel may run a module's suites before it parses its parameters. */

#include <linux/module.h>

#include "params.h"

struct vb_params vb_params = { .seed = 1 };
EXPORT_SYMBOL_GPL(vb_params);

module_param_named(seed, vb_params.seed, uint, 0);
MODULE_PARM_DESC(seed, "for the random walk and the EDID mutations");

module_param_named(only, vb_params.only, charp, 0);
MODULE_PARM_DESC(only, "the suite to run, as kunit.filter_glob skips no module's before 6.6");

module_param_array_named(field, vb_params.field, charp, &vb_params.nr_field, 0);
MODULE_PARM_DESC(field, "EDIDs from shipped panels, each as NAME:HEX");

MODULE_DESCRIPTION("Parameters for panel-auo's KUnit suites");
MODULE_LICENSE("GPL");
