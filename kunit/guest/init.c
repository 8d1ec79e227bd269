// SPDX-License-Identifier: GPL-2.0
/*
 * Init for the QEMU guest. It loads /0.ko, /1.ko and so on, which runs the KUnit
 * suites. Given "console" and models, it drives each from the framebuffer console.
 */

#include <fcntl.h>
#include <glob.h>
#include <linux/tiocl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#define BOARD		"/sys/kernel/debug/virtual-board/"

static char text[1 << 16];

static bool put(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY);
	bool written = fd >= 0 && write(fd, value, strlen(value)) > 0;

	if (!written)
		perror(path);
	close(fd);

	return written;
}

static const char *get(const char *path)
{
	FILE *file = fopen(path, "r");

	text[file ? fread(text, 1, sizeof(text) - 1, file) : 0] = '\0';
	if (file)
		fclose(file);

	return text;
}

/* /N.params has the parameters for /N.ko, if it takes any. */
static bool load_modules(void)
{
	char path[24], params[24];
	int i, fd;

	for (i = 0; ; i++) {
		snprintf(path, sizeof(path), "/%d.ko", i);
		snprintf(params, sizeof(params), "/%d.params", i);
		fd = open(path, O_RDONLY);
		if (fd < 0)
			return i > 0;

		if (syscall(SYS_finit_module, fd, get(params), 0)) {
			perror(path);
			return false;
		}
	}
}

/* Wait for a line of the board's report, and for every rule to have held. */
static bool board_says(const char *line)
{
	int tries;

	for (tries = 0; tries < 100 && !strstr(get(BOARD "report"), line); tries++)
		usleep(100000);

	if (strstr(text, line) && strstr(text, "\nbroken\t0\n"))
		return true;

	printf("expected%sin:\n%s", line, text);

	return false;
}

static bool console_does(char request)
{
	int fd = open("/dev/tty1", O_RDWR);
	bool done = !ioctl(fd, TIOCLINUX, &request);

	close(fd);

	return done;
}

static bool set_brightness(const char *level)
{
	glob_t found;
	bool done = !glob("/sys/class/backlight/*/brightness", 0, NULL, &found) &&
		    put(found.gl_pathv[0], level);

	globfree(&found);

	return done;
}

/* The board's PWM has a period of 1 ms, and level 1 is 5% of it and a step of 1/255. */
static bool drive_console(const char *model)
{
	char command[64];

	snprintf(command, sizeof(command), "console %s", model);

	return put(BOARD "control", command) && board_says("\nlight\t1\n") &&
	       strstr(get("/sys/class/vtconsole/vtcon1/name"), "frame buffer") &&
	       put("/dev/tty1", "Hello, panel.\n") &&
	       set_brightness("1") && board_says("\nduty\t53922\n") &&
	       put("/sys/class/graphics/fb0/blank", "4") && board_says("\tVDD\t0\n") &&
	       set_brightness("255") && board_says("\nlight\t0\n") &&
	       put("/sys/class/graphics/fb0/blank", "0") && board_says("\nduty\t1000000\n") &&
	       console_does(TIOCL_BLANKSCREEN) && board_says("\nlight\t0\n") &&
	       console_does(TIOCL_UNBLANKSCREEN) && board_says("\nlight\t1\n");
}

static void drive_consoles(char **models)
{
	int number;

	/* The driver counts the first off time from boot. */
	sleep(1);

	printf("    # Subtest: framebuffer console\n");
	for (number = 1; *models; number++, models++) {
		bool passed = drive_console(*models);

		printf("    %s %d %s\n", passed ? "ok" : "not ok", number, *models);
		tcdrain(STDOUT_FILENO);
	}
	printf("ok 1 framebuffer console\n");
}

int main(int argc, char **argv)
{
	mount("none", "/dev", "devtmpfs", 0, NULL);
	mount("none", "/sys", "sysfs", 0, NULL);
	mount("none", "/sys/kernel/debug", "debugfs", 0, NULL);
	put("/sys/kernel/debug/failslab/verbose", "0");
	put("/sys/kernel/debug/failslab/ignore-gfp-wait", "N");

	if (load_modules()) {
		if (argc > 1 && !strcmp(argv[1], "console"))
			drive_consoles(argv + 2);
		printf("guest: done\n");
	}

	tcdrain(STDOUT_FILENO);

	return reboot(RB_POWER_OFF);
}
