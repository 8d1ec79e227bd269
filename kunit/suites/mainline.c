// SPDX-License-Identifier: GPL-2.0
/*
 * Mainline's drivers beside ours, on the same boards. Whatever panel-edp or
 * panel-lvds does right with pwm-backlight, we have to do as well: with pwms,
 * and with a phandle to that same pwm-backlight.
 */

#include "story.h"

static bool vb_pwm_is_ours_and_not_the_bridges(const struct vb_wiring *wiring)
{
	return wiring->backlight == VB_BACKLIGHT_PWMS && !wiring->pwm_on_bridge;
}

static bool vb_pwm_is_ours_and_pulses(const struct vb_wiring *wiring)
{
	return wiring->backlight == VB_BACKLIGHT_PWMS && wiring->pwm->thin_zero;
}

static bool vb_pwm_is_ours_and_rests_high(const struct vb_wiring *wiring)
{
	return wiring->backlight == VB_BACKLIGHT_PWMS &&
	       (wiring->pwm->rests_high || wiring->pwm_inverted);
}

static bool vb_pwm_backlight_ends_the_picture(const struct vb_wiring *wiring)
{
	return wiring->vdd_boot_on && wiring->backlight == VB_BACKLIGHT_PHANDLE &&
	       wiring->pwm->no_get_state;
}

static bool vb_detect_ends_the_picture(const struct vb_wiring *wiring)
{
	return wiring->vdd_boot_on && wiring->host->at_detect[0];
}

static bool vb_bridge_ends_the_picture(const struct vb_wiring *wiring)
{
	return wiring->vdd_boot_on && wiring->bridge == VB_SN65DSI86;
}

static bool vb_host_cannot_spare_the_rise(const struct vb_wiring *wiring)
{
	return wiring->enable_gpio && wiring->host->needs_vdd_regulator;
}

static bool vb_only_aux_shows_a_late_panel(const struct vb_wiring *wiring)
{
	return wiring->late_hpd_ms && wiring->bridge == VB_SN65DSI86 && wiring->hpd == VB_HPD_HOST;
}

/* All that a board can lose by moving to us. Documentation/hosts.md has each, by its name. */
static const struct vb_exception {
	struct vb_row example;
	bool (*applies)(const struct vb_wiring *wiring);
	struct vb_outcome lost;
	const char *host;	/* of the example */
} exceptions[] = {
	{
		/* A stopped PWM may rest high, and no input may be high without VDD. */
		{ "The PWM's clock stays on while the display is off", VB_ANY_LINK },
		vb_pwm_is_ours_and_not_the_bridges, { .behaviours = BIT(VB_BLANKS_PWM) },
	}, {
		/* So the pulse is there whenever we are, and the API tells nobody of it. */
		{ "Some PWMs pulse while the light is off", VB_ANY_LINK,
		  { VB_PWM_KIND(THIN_ZERO) } },
		vb_pwm_is_ours_and_pulses,
		{ .broken = BIT(VB_LEAST_DUTY) | BIT(VB_INPUT_WITHOUT_VDD) | BIT(VB_VLED_TO_PWM) |
			    BIT(VB_VIDEO_TO_VLED) | BIT(VB_VLED_TO_VIDEO_END) },
	}, {
		/* Both stop it for suspend. Our pin was low and rises; mainline's never fell. */
		{ "A PWM that idles high goes high in suspend", VB_ANY_LINK,
		  { VB_PWM_KIND(RESTS_HIGH) } },
		vb_pwm_is_ours_and_rests_high, { .broken = BIT(VB_VLED_TO_PWM) },
	}, {
		/* We see no video, so a powered panel that is dark is taken to have none. */
		{ "VDD is cut at boot if pwm-backlight has switched the light off", VB_LVDS,
		  { VB_PWM_KIND(BLIND), .backlight = VB_BACKLIGHT_PHANDLE } },
		vb_pwm_backlight_ends_the_picture,
		{ .broken = BIT(VB_INPUT_WITHOUT_VDD) | BIT(VB_VIDEO_END_TO_VDD_OFF) },
	}, {
		/* A prepare is the only warning that a host is about to restart its video. */
		{ "The boot screen goes dark early if the host prepares the panel early", VB_EDP },
		vb_detect_ends_the_picture,
		{ .behaviours = BIT(VB_KEEPS_PICTURE) | BIT(VB_RESUMES) },
		"analogix_dp-rockchip-6.1",
	}, {
		/* The chip's reset ends the video, unseen. panel-edp cuts VDD regardless. */
		{ "VDD stays on in a suspend before the first modeset, behind an SN65DSI86",
		  VB_EDP, { .bridge = VB_SN65DSI86 } },
		vb_bridge_ends_the_picture, { .behaviours = BIT(VB_SLEEPS_UNPOWERED) },
	}, {
		/* The host takes 45 of the 50 ms, and nothing says that the switch is fast. */
		{ "Video is 5 ms late behind a PS8622 with enable-gpios", VB_LVDS,
		  { .enable_gpio = true, .rise = VB_FASTEST } },
		vb_host_cannot_spare_the_rise, { .broken = BIT(VB_VDD_TO_VIDEO) }, "ps8622",
	}, {
		/* The sheets allow polling. panel-edp has every wake sleep for 2 s instead. */
		{ "A late panel is polled over AUX behind an SN65DSI86", VB_EDP,
		  { .bridge = VB_SN65DSI86, .hpd = VB_HPD_HOST, .late_hpd_ms = 450 } },
		vb_only_aux_shows_a_late_panel, { .broken = BIT(VB_AUX_BEFORE_HPD) },
	},
};

VB_PARAMS(exceptions)

typedef struct vb_outcome vb_story(struct kunit *test, struct vb_wiring wiring);

static struct vb_outcome vb_under_mainline(struct kunit *test, vb_story *story,
					   struct vb_wiring wiring)
{
	wiring.driver = vb_sheet_of(test)->link == VB_EDP ? VB_PANEL_EDP : VB_PANEL_LVDS;
	wiring.product = VB_LISTED_PRODUCT;
	wiring.backlight = VB_BACKLIGHT_PHANDLE;

	vb_need_pm(test);

	return story(test, wiring);
}

static struct vb_outcome vb_loss(struct vb_outcome theirs, struct vb_outcome ours)
{
	/* These are one limit. Which of them is judged depends on what ends the wait. */
	const unsigned long idle = BIT(VB_VDD_AFTER_VIDEO) | BIT(VB_VIDEO_GAP);

	if (theirs.broken & idle)
		theirs.broken |= idle;

	return (struct vb_outcome){
		.behaviours = theirs.behaviours & ~ours.behaviours,
		.broken = ours.broken & ~theirs.broken,
	};
}

static void vb_expect_no_loss(struct kunit *test, struct vb_outcome lost)
{
	const struct vb_board *board = test->priv;
	const char *kind = board->wiring.backlight == VB_BACKLIGHT_PWMS ? "pwms" : "a phandle";
	unsigned int i;
	char text[96];

	for (i = 0; i < ARRAY_SIZE(exceptions); i++) {
		if (exceptions[i].applies(&board->wiring)) {
			lost.behaviours &= ~exceptions[i].lost.behaviours;
			lost.broken &= ~exceptions[i].lost.broken;
		}
	}

	for_each_set_bit(i, &lost.behaviours, VB_NR_BEHAVIOURS)
		KUNIT_FAIL(test, "with %s: only mainline %s", kind, vb_behaviour_names[i]);

	for_each_set_bit(i, &lost.broken, VB_NR_RULES) {
		vb_judge_explain(&board->panel.judge, i, text, sizeof(text));
		KUNIT_FAIL(test, "with %s: only mainline keeps %s", kind, text);
	}
}

/* Mainline has to get as far as @least, or the comparison would prove nothing. */
static void vb_compare(struct kunit *test, vb_story *story, enum vb_behaviour least)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	struct vb_outcome theirs = vb_under_mainline(test, story, wiring);

	KUNIT_EXPECT_TRUE_MSG(test, theirs.behaviours & BIT(least), "mainline never %s",
			      vb_behaviour_names[least]);

	wiring.backlight = VB_BACKLIGHT_PWMS;
	vb_expect_no_loss(test, vb_loss(theirs, story(test, wiring)));
	wiring.backlight = VB_BACKLIGHT_PHANDLE;
	vb_expect_no_loss(test, vb_loss(theirs, story(test, wiring)));
}

static void no_host_loses_from_cold(struct kunit *test)
{
	vb_compare(test, vb_from_cold, VB_LIGHTS);
}

static void no_host_loses_from_a_boot_picture(struct kunit *test)
{
	vb_compare(test, vb_from_a_boot_picture, VB_LIGHTS);
}

#define PWM(kind, ...)	{ "PWM: " #kind, VB_ANY_LINK, { VB_PWM_KIND(kind), __VA_ARGS__ } }
#define DSI86		.bridge = VB_SN65DSI86
#define SLOWEST		.rise = VB_SLOWEST, .fall = VB_SLOWEST, .hpd_speed = VB_SLOWEST

static const struct vb_row providers[] = {
	PWM(BLIND), PWM(WAKEFUL), PWM(255_STEPS), PWM(261_STEPS), PWM(RESTS_HIGH), PWM(LATE),
	PWM(LATE_AND_BLIND), PWM(FREEZES), PWM(CROS_EC), PWM(NO_ZERO), PWM(THIN_ZERO),
	{ "an inverted PWM", VB_ANY_LINK, { .pwm_inverted = true } },
	{ "a late PWM alone", VB_ANY_LINK,
	  { VB_PWM_KIND(LATE), .vled = VB_RAIL_UNDESCRIBED, .led_en_tied = true } },
	{ "the bridge's PWM", VB_EDP, { DSI86, .pwm_on_bridge = true } },
	{ "the bridge's GPIO", VB_EDP, { DSI86, .led_en_on_bridge = true } },
	{ "GPIOs that take only a direction", VB_ANY_LINK,
	  { .gpios = VB_GPIOS_DIRECTION_ONLY, .enable_gpio = true } },
	{ "an expander", VB_ANY_LINK, { .gpios = VB_GPIOS_EXPANDER, .vdd = VB_RAIL_FIXED } },
	{ "an expander after the host", VB_ANY_LINK,
	  { .gpios = VB_GPIOS_EXPANDER, .vdd = VB_RAIL_FIXED, .host_first = true } },
	{ "regulator-fixed", VB_ANY_LINK, { .vdd = VB_RAIL_FIXED } },
	{ "regulator-fixed with no pin", VB_ANY_LINK, { .vdd = VB_RAIL_PINLESS } },
	{ "always-on rails", VB_ANY_LINK, { .vdd = VB_RAIL_ALWAYS_ON, .vled = VB_RAIL_ALWAYS_ON } },
	{ "no power-supply", VB_ANY_LINK, { .vdd = VB_RAIL_UNDESCRIBED } },
	{ "no-hpd", VB_EDP, { .hpd = VB_HPD_UNWIRED } },
	{ "every figure at its fastest", VB_ANY_LINK,
	  { .rise = VB_FASTEST, .fall = VB_FASTEST, .hpd_speed = VB_FASTEST } },
	{ "every figure at its slowest", VB_ANY_LINK, { SLOWEST } },
	{ "every figure at its slowest, and enable-gpios", VB_ANY_LINK,
	  { SLOWEST, .enable_gpio = true } },
	{ "every figure at its slowest, and no rise declared", VB_ANY_LINK,
	  { SLOWEST, .rise_undeclared = true } },
	{ "a serializer that wants the falling edge", VB_LVDS,
	  { .bridge = VB_LVDS_CODEC, .pixelclk = VB_ACTIVE_0, .de = VB_ACTIVE_1 } },
	{ "a serializer that wants the rising edge, and DE inverted", VB_LVDS,
	  { .pixelclk = VB_ACTIVE_1, .de = VB_ACTIVE_0 } },
	{ "HPD after 1.9 s", VB_EDP, { .late_hpd_ms = 1900 } },
	{ "HPD after 1.9 s, from the host", VB_EDP, { .late_hpd_ms = 1900, .hpd = VB_HPD_HOST } },
	{ "HPD after 1.9 s, behind an SN65DSI86", VB_EDP,
	  { DSI86, .late_hpd_ms = 1900, .hpd = VB_HPD_HOST } },
};

static const struct vb_row no_host[] = { { "", VB_ANY_LINK, { .no_host = true } } };

VB_PARAMS(providers)
VB_PARAMS(no_host)

static void no_provider_loses_from_cold(struct kunit *test)
{
	vb_compare(test, vb_from_cold, VB_LIGHTS);
}

/* The SN65DSI86 forgets its GPIOs in suspend, so with those no driver lights afterwards. */
static void no_provider_loses_from_a_boot_picture(struct kunit *test)
{
	vb_compare(test, vb_from_a_boot_picture,
		   vb_row_wiring(test).led_en_on_bridge ? VB_SLEEPS_DARK : VB_LIGHTS);
}

static void a_board_with_only_the_bootloaders_video_loses_nothing(struct kunit *test)
{
	vb_compare(test, vb_from_a_boot_picture, VB_SLEEPS_DARK);
}

static void each_exception_is_still_needed(struct kunit *test)
{
	static vb_story * const stories[] = { vb_from_cold, vb_from_a_boot_picture };
	const struct vb_exception *exception = vb_row_of(test);
	struct vb_wiring wiring = exception->example.wiring;
	struct vb_outcome theirs, lost;
	bool needed = false;
	unsigned int i;

	if (exception->lost.broken == BIT(VB_VDD_TO_VIDEO) && !vb_time_is_exact())
		vb_skip(test, "needs exact time, to judge a maximum");
	if (exception->host)
		vb_host_wire(vb_host_find(exception->host), &wiring);
	wiring.enable_gpio = exception->example.wiring.enable_gpio;

	for (i = 0; i < ARRAY_SIZE(stories); i++) {
		theirs = vb_under_mainline(test, stories[i], wiring);
		lost = vb_loss(theirs, stories[i](test, wiring));
		needed |= lost.behaviours & exception->lost.behaviours ||
			  lost.broken & exception->lost.broken;
	}
	KUNIT_EXPECT_TRUE(test, needed);
}

static struct kunit_case vb_mainline_cases[] = {
	KUNIT_CASE_PARAM(no_host_loses_from_cold, vb_sampled_hosts),
	KUNIT_CASE_PARAM(no_host_loses_from_a_boot_picture, vb_sampled_hosts),
	KUNIT_CASE_PARAM(no_provider_loses_from_cold, providers_params),
	KUNIT_CASE_PARAM(no_provider_loses_from_a_boot_picture, providers_params),
	KUNIT_CASE_PARAM(a_board_with_only_the_bootloaders_video_loses_nothing, no_host_params),
	KUNIT_CASE_PARAM(each_exception_is_still_needed, exceptions_params),
	{}
};

VB_SUITE(mainline, vb_mainline_cases);
