// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's time, and the kernel's clocks on a board whose timer stops in
 * suspend. There both stand still in a sleep. The boottime clock makes up for
 * that with one jump, by what the RTC has counted, when rtc_resume() runs.
 */

#include <linux/atomic.h>
#include <linux/delay.h>
#include <linux/kallsyms.h>
#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/timekeeping.h>
#include <linux/workqueue.h>

#include "clock.h"

/* How far the panel's time is ahead of the monotonic clock; 0 until a sleep has been modelled. */
static atomic64_t vb_ahead;

/* The sleep that the boottime clock has yet to hear of. */
static atomic64_t vb_unreported_us;

static unsigned int vb_rtc_delay_us;

ktime_t vb_now(void)
{
	s64 ahead = atomic64_read(&vb_ahead);

	return ahead ? ktime_get() + ahead : ktime_get_boottime();
}

/* Time passes for the panel alone. */
void vb_clock_sleep(s64 us)
{
	s64 ahead = atomic64_read(&vb_ahead) ?: ktime_mono_to_any(0, TK_OFFS_BOOT);

	atomic64_set(&vb_ahead, ahead + us * NSEC_PER_USEC);
	atomic64_add(us, &vb_unreported_us);
}

typedef void vb_inject_t(const struct timespec64 *delta);

/* It is not exported, so look for it by name among the functions around one that is. */
static vb_inject_t *vb_find_inject(void)
{
	unsigned long near = (unsigned long)ktime_get, at, offset, size;
	static char text[KSYM_SYMBOL_LEN];
	static vb_inject_t *found;
	char *numbers;

	for (at = near - SZ_128K; !found && at < near + SZ_128K; at += size - offset) {
		sprint_symbol(text, at);
		numbers = strchr(text, '+');
		if (!numbers || sscanf(numbers, "+%lx/%lx", &offset, &size) != 2 || offset >= size)
			break;
		if (str_has_prefix(text, "timekeeping_inject_sleeptime64+"))
			found = (vb_inject_t *)(at - offset);
	}

	return found;
}

bool vb_clock_can_jump(void)
{
	return vb_find_inject();
}

/* The RTC resumes. It counts whole seconds, and at worst that rounds the sleep up. */
void vb_clock_jump(void)
{
	s64 us = atomic64_xchg(&vb_unreported_us, 0);
	struct timespec64 counted = { DIV64_U64_ROUND_UP(us, USEC_PER_SEC) };

	if (us && vb_clock_can_jump())
		vb_find_inject()(&counted);
}

static void vb_rtc_resume(struct work_struct *work)
{
	usleep_range(vb_rtc_delay_us + 1, vb_rtc_delay_us + 2);
	vb_clock_jump();
}

static DECLARE_WORK(vb_rtc_work, vb_rtc_resume);

/* Have the clock jump after that long, whatever else is going on by then. */
void vb_clock_jump_in(unsigned int us)
{
	vb_rtc_delay_us = us;
	queue_work(system_long_wq, &vb_rtc_work);
}

/* Every device has resumed before the system sleeps again. */
void vb_clock_settle(void)
{
	flush_work(&vb_rtc_work);
}
