/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Put before UML's stacktrace.c, to make the suites faster. It changes no trace.
 *
 * KASAN and kmemleak save a trace for each allocation, and UML makes one by
 * asking of every word on the stack whether it is code. In newer kernels that
 * question takes the RCU read lock, which lockdep then checks. So ask it only
 * of words that point to where code can be.
 */
#include <linux/kallsyms.h>
#include <linux/pgtable.h>

static inline bool vb_is_code(unsigned long word)
{
	bool may_be = is_kernel_text(word) || is_kernel_inittext(word) ||
		      (word >= VMALLOC_START && word < VMALLOC_END);

	return may_be && __kernel_text_address(word);
}

#define __kernel_text_address	vb_is_code
