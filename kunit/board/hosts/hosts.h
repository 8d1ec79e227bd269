/* SPDX-License-Identifier: GPL-2.0 */
/* What sends the video: a display controller, and the host or bridge chip after it. */
#ifndef VB_HOSTS_H
#define VB_HOSTS_H

#include "../providers/providers.h"

#define VB_LINK_TRAINING_US	10000
#define VB_DSI86_REFCLK_HZ	19200000
#define VB_MAX_STEPS		12

/* One thing that a host does. A positive step sleeps for that many microseconds. */
enum {
	VB_DO_PREPARE = -1,
	VB_DO_ENABLE = -2,
	VB_DO_DISABLE = -3,
	VB_DO_UNPREPARE = -4,
	VB_DO_VIDEO_ON = -5,	/* on eDP, after training, and only if the panel answers */
	VB_DO_VIDEO_OFF = -6,
	VB_DO_AUX = -7,		/* read the DPCD; with no answer, no video follows */
	VB_DO_WAKE = -8,	/* sleep wake_us, unless done since the last unprepare */
	VB_DO_TRAIN = -9,	/* all of VB_DO_VIDEO_ON but the video */
	VB_DO_FLUSH = -10,	/* the video, 2 ms from now */
};

/* The host's wait_hpd_asserted(), under aux-bus. */
enum vb_hpd_wait {
	VB_POLLS_HPD,
	VB_POLLS_HPD_AND_READS_DPCD,
	VB_SLEEPS_FOR_HPD,
};

enum vb_modes {
	VB_MODES_FROM_PANEL,
	VB_MODES_AFTER_DPCD,	/* from the panel, but none unless the DPCD answers */
	VB_MODES_FROM_EDID,	/* its own read, and never the panel's get_modes() */
	VB_MODES_FROM_POWERED_EDID,	/* its own read, prepared; the panel's if that fails */
	VB_MODES_FROM_CHIP,	/* from an EDID that the bridge holds */
};

struct vb_host {
	const char *name;
	const char *driver;	/* what the row was read from, under drivers/gpu/drm */
	enum vb_link links;
	enum vb_bridge bridge;	/* the same host, under that driver itself */

	int at_probe[3];
	int at_detect[2];
	int on[VB_MAX_STEPS];
	int off[VB_MAX_STEPS];
	unsigned int wake_us;
	unsigned int crtc_stop_us;	/* after all of off, and under its own driver too */
	bool no_shutdown;
	bool signals_fence;		/* it commits inside dma_fence_begin_signalling() */

	enum vb_modes modes;
	bool asks_orientation;
	bool connector_ddc;
	bool aux_bus;
	u32 own_format, own_flags;	/* of its input, which it keeps on the connector */
	enum vb_hpd_wait hpd_wait;
	unsigned int hpd_poll_us;	/* 100 */

	/* As Documentation/hosts.md has them. */
	bool needs_vdd_on;	/* it talks to the panel before it prepares it */
	bool needs_vdd_regulator;	/* it has no 10 ms to spare for enable-gpios */
	bool one_link;		/* it splits a dual link by itself */
	bool needs_panel_lvds;	/* as a compatible of the panel's, or it sends parallel RGB */
	const char *data_mapping;
	unsigned long breaks;	/* rules */
};

/* What a bridge chip was programmed to send. */
struct vb_link_setup {
	unsigned int links;	/* or lanes */
	unsigned int lane_kbps;
	unsigned int bpp;
	bool swapped;
	bool hsync_negative, vsync_negative;
	unsigned int hactive, hfront, hsync, hback;
	unsigned int vactive, vfront, vsync, vback;
};

struct vb_source {
	const struct vb_wiring *wiring;
	struct vb_panel *panel;
	struct device_node *panel_node;
	unsigned int video_delay_us;	/* how long the controller takes to start video */

	/* While the output is bound. */
	struct device *dev;
	struct drm_dp_aux *aux;

	bool awake;
	bool prepared;			/* by the modelled host */
	u8 registers[2][256];		/* the bridge chip's */
	struct vb_link_setup link;

	/* While the display controller is bound. */
	struct drm_connector *connector;
	struct drm_crtc *crtc;
};

/* That of the one board. */
extern struct vb_source *vb_source;

/* table.c */
extern const struct vb_host vb_hosts[];
extern const unsigned int vb_nr_hosts;
const struct vb_host *vb_host_find(const char *name);
void vb_host_wire(const struct vb_host *host, struct vb_wiring *wiring);

/* source.c */
extern struct platform_driver vb_source_driver;
bool vb_video_train(struct vb_source *source);
void vb_video_start(struct vb_source *source);
void vb_video_stop(struct vb_source *source);
bool vb_dpcd_answers(struct vb_source *source);
void vb_source_wake(struct vb_source *source);
void vb_chip_reset_pin(bool high);

/* order.c */
int vb_order_attach(struct drm_encoder *encoder, struct drm_panel *panel);

/* kms.c */
extern struct platform_driver vb_kms_driver;
const struct drm_display_mode *vb_kms_probe_modes(struct vb_source *source);
int vb_kms_set(struct vb_source *source, bool on);

/* The chips. */
extern const struct vb_chip vb_sn65dsi84, vb_sn65dsi86, vb_anx6345, vb_lt9211, vb_lvds_codec;
extern struct platform_driver vb_ldb_driver;
void vb_ldb_exit(void);

#endif
