/* SPDX-License-Identifier: GPL-2.0 */
/* Writes a flattened device tree. The kernel has libfdt, but does not export it. */
#ifndef VB_FDT_H
#define VB_FDT_H

#include <linux/kernel.h>
#include <linux/libfdt.h>

struct vb_fdt {
	struct fdt_header header;
	struct fdt_reserve_entry no_reservations;
	fdt32_t words[1024];
	char strings[2048];

	/* Not part of the blob. */
	unsigned int nr_words;
	unsigned int nr_chars;
	bool overflow;
};

void vb_fdt_begin(struct vb_fdt *fdt, const char *name);
void vb_fdt_end(struct vb_fdt *fdt);
void vb_fdt_flag(struct vb_fdt *fdt, const char *name);
void vb_fdt_strings(struct vb_fdt *fdt, const char *name, const char *values, size_t size);
void vb_fdt_string(struct vb_fdt *fdt, const char *name, const char *value);
void vb_fdt_array(struct vb_fdt *fdt, const char *name, const u32 *cells, unsigned int count);
int vb_fdt_finish(struct vb_fdt *fdt);

#define vb_fdt_cells(fdt, name, ...) do {				\
	const u32 cells_[] = { __VA_ARGS__ };				\
									\
	vb_fdt_array(fdt, name, cells_, ARRAY_SIZE(cells_));		\
} while (0)

#endif
