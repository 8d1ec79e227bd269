// SPDX-License-Identifier: GPL-2.0
/* What a board goes through, under any panel driver. Nothing here is expected, only noted. */

#include <linux/media-bus-format.h>

#include "story.h"

const char * const vb_behaviour_names[VB_NR_BEHAVIOURS] = {
	[VB_BINDS] = "binds",
	[VB_KEEPS_PICTURE] = "keeps the boot picture",
	[VB_LIGHTS] = "lights",
	[VB_KEEPS_FORMAT] = "gives the host its format",
	[VB_KEEPS_CLOCK_EDGE] = "gives the host the clock edge and DE level that the tree states",
	[VB_DIMS] = "dims",
	[VB_DIMS_TO_DARK] = "goes dark at brightness 0",
	[VB_DESCRIBES_LIGHT] = "has a type, a scale and a max_brightness that holds",
	[VB_READS_OFF_AT_BOOT] = "has a bl_power of 4 before the first modeset",
	[VB_READS_ON] = "has a bl_power of 0, and the brightness that was set, while lit",
	[VB_READS_OFF] = "has a bl_power of 4, and keeps its brightness, while off",
	[VB_OBEYS_BL_POWER] = "goes dark and lights again by bl_power",
	[VB_MODESET_ENDS_BLANKING] = "lights at a modeset after a blanking by bl_power",
	[VB_FOLLOWS_CONSOLE] = "goes dark and lights again with the console",
	[VB_RESTARTS] = "lights after a restart",
	[VB_BLANKS] = "goes dark when blanked",
	[VB_BLANKS_VDD] = "drops VDD when blanked",
	[VB_BLANKS_BRIDGE] = "lets the bridge sleep when blanked",
	[VB_BLANKS_PWM] = "stops the PWM when blanked",
	[VB_BLANK_SLEEPS_UNPOWERED] = "drops VDD in a suspend while blanked",
	[VB_UNBLANKS] = "lights when unblanked",
	[VB_SUSPENDS] = "lets the system suspend",
	[VB_SLEEPS_DARK] = "goes dark in suspend",
	[VB_SLEEPS_UNPOWERED] = "drops VDD in suspend",
	[VB_RESUMES] = "lights at resume",
	[VB_SHUTS_DOWN] = "goes dark at shutdown",
};

struct vb_story {
	struct vb_board *board;
	unsigned long behaviours;
};

static void vb_note(struct vb_story *story, enum vb_behaviour behaviour, bool done)
{
	if (done)
		story->behaviours |= BIT(behaviour);
}

/* After longer than any driver's delays, so that only where it ends up counts. */
static bool vb_ends_up_lit(struct vb_board *board)
{
	vb_sleep_us(VB_LONG_US);

	return vb_is_lit(board);
}

static bool vb_shows_a_picture(struct vb_board *board)
{
	return vb_ends_up_lit(board) && vb_panel_is_high(&board->panel, VB_VDD) &&
	       vb_panel_is_high(&board->panel, VB_VIDEO);
}

static bool vb_modeset_lights(struct vb_board *board)
{
	return !vb_kms_set(&board->source, true) && vb_shows_a_picture(board);
}

static bool vb_format_is_right(struct vb_board *board)
{
	const struct drm_display_info *info = &board->source.connector->display_info;
	const struct vb_host *host = board->wiring.host;
	u32 format = info->num_bus_formats ? info->bus_formats[0] : 0;

	if (host->own_format)
		return format == host->own_format && info->bus_flags == host->own_flags;

	return board->wiring.sheet->link == VB_EDP ||
	       format == (host->data_mapping ? MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA :
					       MEDIA_BUS_FMT_RGB666_1X7X3_SPWG);
}

static bool vb_has_stated_flag(u32 flags, enum vb_polarity stated, u32 for_0, u32 for_1)
{
	if (stated == VB_UNSTATED)
		return true;

	return (flags & (for_0 | for_1)) == (stated == VB_ACTIVE_1 ? for_1 : for_0);
}

static bool vb_clock_edge_is_right(struct vb_board *board)
{
	u32 flags = board->source.connector->display_info.bus_flags;
	const struct vb_wiring *wiring = &board->wiring;

	return vb_has_stated_flag(flags, wiring->pixelclk, DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE,
				  DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE) &&
	       vb_has_stated_flag(flags, wiring->pixelclk, DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE,
				  DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE) &&
	       vb_has_stated_flag(flags, wiring->de, DRM_BUS_FLAG_DE_LOW, DRM_BUS_FLAG_DE_HIGH);
}

static void vb_dim(struct vb_story *story)
{
	struct vb_board *board = story->board;
	struct backlight_device *bd = vb_backlight(board);
	u64 before = board->panel.duty_ns;

	backlight_device_set_brightness(bd, bd->props.max_brightness / 2);
	vb_note(story, VB_DIMS, vb_ends_up_lit(board) && board->panel.duty_ns < before);
	backlight_device_set_brightness(bd, 0);
	vb_note(story, VB_DIMS_TO_DARK, !vb_ends_up_lit(board));
	backlight_device_set_brightness(bd, bd->props.max_brightness / 2);
	vb_sleep_us(VB_LONG_US);
}

static bool vb_files_say(struct backlight_device *bd, int power)
{
	return vb_file_holds(bd, "bl_power", power) &&
	       vb_file_holds(bd, "brightness", bd->props.max_brightness / 2) &&
	       vb_file_holds(bd, "actual_brightness", bd->props.max_brightness / 2);
}

/* All six of them. */
static void vb_use_files(struct kunit *test, struct vb_story *story)
{
	struct vb_board *board = story->board;
	struct backlight_device *bd = vb_backlight(board);
	int most = bd->props.max_brightness;

	KUNIT_EXPECT_EQ_MSG(test, vb_count_files(bd), 6, "the backlight class has a new file");
	vb_note(story, VB_DESCRIBES_LIGHT,
		vb_file_reads(bd, "type", "raw") && !vb_file_reads(bd, "scale", "unknown") &&
		vb_file_holds(bd, "max_brightness", most) &&
		!vb_file_takes(bd, "brightness", most + 1));
	vb_note(story, VB_READS_ON,
		vb_file_takes(bd, "brightness", most / 2) && vb_files_say(bd, BACKLIGHT_POWER_ON));

	vb_note(story, VB_OBEYS_BL_POWER,
		vb_file_takes(bd, "bl_power", BACKLIGHT_POWER_OFF) && !vb_ends_up_lit(board) &&
		vb_file_takes(bd, "bl_power", BACKLIGHT_POWER_ON) && vb_ends_up_lit(board));
	vb_file_takes(bd, "bl_power", BACKLIGHT_POWER_OFF);
	vb_sleep_us(VB_LONG_US);

	vb_kms_set(&board->source, false);
	vb_note(story, VB_MODESET_ENDS_BLANKING, vb_modeset_lights(board));
	vb_file_takes(bd, "bl_power", BACKLIGHT_POWER_ON);
	vb_sleep_us(VB_LONG_US);
}

static void vb_use_console(struct vb_story *story)
{
	struct vb_board *board = story->board;
	bool went_dark;

	vb_blank_console(vb_backlight(board), true);
	went_dark = !vb_ends_up_lit(board);
	vb_blank_console(vb_backlight(board), false);
	vb_note(story, VB_FOLLOWS_CONSOLE, vb_ends_up_lit(board) && went_dark);
}

/* VDD that is cut under running video does not count. */
static bool vb_is_unpowered(struct vb_board *board)
{
	return !vb_panel_is_high(&board->panel, VB_VDD) &&
	       !vb_panel_is_high(&board->panel, VB_VIDEO);
}

static void vb_blank(struct vb_story *story)
{
	struct vb_board *board = story->board;

	vb_kms_set(&board->source, false);
	vb_note(story, VB_BLANKS, !vb_ends_up_lit(board));
	vb_note(story, VB_READS_OFF, vb_files_say(vb_backlight(board), BACKLIGHT_POWER_OFF));
	vb_note(story, VB_BLANKS_VDD, vb_is_unpowered(board));
	vb_note(story, VB_BLANKS_BRIDGE, !board->wires.lines[VB_LINE_VCC]);
	vb_note(story, VB_BLANKS_PWM, !board->wires.pwm.enabled);

	/* A client looks at the connector, and then the system sleeps. */
	vb_kms_probe_modes(&board->source);
	vb_system_suspend();
	vb_note(story, VB_BLANK_SLEEPS_UNPOWERED, vb_is_unpowered(board));
	vb_sleep_us(VB_LONG_US);
	vb_system_resume();

	vb_note(story, VB_UNBLANKS, vb_modeset_lights(board));
}

static void vb_sleep(struct vb_story *story)
{
	struct vb_board *board = story->board;

	vb_note(story, VB_SUSPENDS, !vb_system_suspend());
	vb_note(story, VB_SLEEPS_UNPOWERED, vb_is_unpowered(board));
	vb_note(story, VB_SLEEPS_DARK, !vb_ends_up_lit(board));
	vb_system_resume();
	vb_note(story, VB_RESUMES, vb_shows_a_picture(board));
}

/* The reset follows at once, so nothing that is put off gets done. */
static struct vb_outcome vb_end(struct vb_story *story)
{
	if (story->behaviours & BIT(VB_BINDS)) {
		vb_system_shut_down(story->board);
		vb_note(story, VB_SHUTS_DOWN, !vb_is_lit(story->board));
	}

	return (struct vb_outcome){ story->behaviours, vb_panel_broken(&story->board->panel) };
}

struct vb_outcome vb_from_cold(struct kunit *test, struct vb_wiring wiring)
{
	struct vb_story story = { vb_make_wired(test, wiring) };

	vb_note(&story, VB_BINDS, !vb_board_start(story.board));
	if (story.behaviours) {
		vb_note(&story, VB_READS_OFF_AT_BOOT,
			vb_file_holds(vb_backlight(story.board), "bl_power", BACKLIGHT_POWER_OFF));
		vb_note(&story, VB_LIGHTS, vb_modeset_lights(story.board));
		vb_note(&story, VB_KEEPS_FORMAT, vb_format_is_right(story.board));
		vb_note(&story, VB_KEEPS_CLOCK_EDGE, vb_clock_edge_is_right(story.board));
		vb_dim(&story);
		vb_use_files(test, &story);
		vb_use_console(&story);
		vb_kms_set(&story.board->source, false);
		vb_note(&story, VB_RESTARTS, vb_modeset_lights(story.board));
		vb_blank(&story);
		vb_sleep(&story);
	}

	return vb_end(&story);
}

struct vb_outcome vb_from_a_boot_picture(struct kunit *test, struct vb_wiring wiring)
{
	struct vb_story story = {};

	wiring.vdd_boot_on = true;
	story.board = vb_make_wired(test, wiring);
	vb_board_boot_with(story.board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 400000);

	vb_note(&story, VB_BINDS, !vb_board_start(story.board));
	if (story.behaviours) {
		if (!wiring.no_host)
			vb_kms_probe_modes(&story.board->source);
		vb_note(&story, VB_KEEPS_PICTURE, vb_shows_a_picture(story.board));
		if (wiring.no_host)
			vb_use_console(&story);
		vb_sleep(&story);
		if (!wiring.no_host)
			vb_note(&story, VB_LIGHTS, vb_modeset_lights(story.board));
	}

	return vb_end(&story);
}
