/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites are given from outside. */
#ifndef VB_PARAMS_H
#define VB_PARAMS_H

#define VB_MAX_FIELD	64

struct vb_params {
	unsigned int seed;
	char *field[VB_MAX_FIELD];
	unsigned int nr_field;
	char *only;
};

extern struct vb_params vb_params;

#endif
