// SPDX-License-Identifier: GPL-2.0
/* Writes a flattened device tree into a zeroed struct vb_fdt. */

#include <linux/errno.h>
#include <linux/string.h>

#include "fdt.h"

static void vb_fdt_bytes(struct vb_fdt *fdt, const void *data, size_t size)
{
	unsigned int words = DIV_ROUND_UP(size, sizeof(fdt32_t));

	if (fdt->nr_words + words > ARRAY_SIZE(fdt->words)) {
		fdt->overflow = true;
		return;
	}

	memcpy(&fdt->words[fdt->nr_words], data, size);
	fdt->nr_words += words;
}

static void vb_fdt_word(struct vb_fdt *fdt, u32 value)
{
	fdt32_t word = cpu_to_fdt32(value);

	vb_fdt_bytes(fdt, &word, sizeof(word));
}

static void vb_fdt_property(struct vb_fdt *fdt, const char *name, size_t size)
{
	ssize_t length = strscpy(fdt->strings + fdt->nr_chars, name,
				 sizeof(fdt->strings) - fdt->nr_chars);

	vb_fdt_word(fdt, FDT_PROP);
	vb_fdt_word(fdt, size);
	vb_fdt_word(fdt, fdt->nr_chars);

	if (length < 0)
		fdt->overflow = true;
	else
		fdt->nr_chars += length + 1;
}

void vb_fdt_begin(struct vb_fdt *fdt, const char *name)
{
	vb_fdt_word(fdt, FDT_BEGIN_NODE);
	vb_fdt_bytes(fdt, name, strlen(name) + 1);
}

void vb_fdt_end(struct vb_fdt *fdt)
{
	vb_fdt_word(fdt, FDT_END_NODE);
}

void vb_fdt_flag(struct vb_fdt *fdt, const char *name)
{
	vb_fdt_property(fdt, name, 0);
}

/* @values are one after another, each with its terminator. */
void vb_fdt_strings(struct vb_fdt *fdt, const char *name, const char *values, size_t size)
{
	vb_fdt_property(fdt, name, size);
	vb_fdt_bytes(fdt, values, size);
}

void vb_fdt_string(struct vb_fdt *fdt, const char *name, const char *value)
{
	vb_fdt_strings(fdt, name, value, strlen(value) + 1);
}

void vb_fdt_array(struct vb_fdt *fdt, const char *name, const u32 *cells, unsigned int count)
{
	vb_fdt_property(fdt, name, count * sizeof(fdt32_t));
	while (count--)
		vb_fdt_word(fdt, *cells++);
}

/* Returns the size of the blob, which starts at @fdt, or an error. */
int vb_fdt_finish(struct vb_fdt *fdt)
{
	const int size = offsetofend(struct vb_fdt, strings);

	vb_fdt_word(fdt, FDT_END);

	fdt_set_magic(fdt, FDT_MAGIC);
	fdt_set_totalsize(fdt, size);
	fdt_set_version(fdt, FDT_LAST_SUPPORTED_VERSION);
	fdt_set_last_comp_version(fdt, FDT_LAST_COMPATIBLE_VERSION);
	fdt_set_off_mem_rsvmap(fdt, offsetof(struct vb_fdt, no_reservations));
	fdt_set_off_dt_struct(fdt, offsetof(struct vb_fdt, words));
	fdt_set_size_dt_struct(fdt, fdt->nr_words * sizeof(fdt32_t));
	fdt_set_off_dt_strings(fdt, offsetof(struct vb_fdt, strings));
	fdt_set_size_dt_strings(fdt, fdt->nr_chars);

	return fdt->overflow ? -ENOSPC : size;
}
