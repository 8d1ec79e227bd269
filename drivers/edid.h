/* SPDX-License-Identifier: GPL-2.0 */
/* The panel that is really fitted, by its EDID. */
#ifndef PANEL_AUO_EDID_H
#define PANEL_AUO_EDID_H

#include <drm/drm_connector.h>

#include "core.h"
#include "sequence.h"

/* An EDID text descriptor, with a terminator. */
#define AUO_EDID_NAME_SIZE	14

/**
 * enum auo_verdict - what the EDID says about the fitted panel
 * @AUO_EDID_UNREAD: nothing yet
 * @AUO_EDID_SILENT: no answer while the panel was dark; to be asked once more
 * @AUO_EDID_NONE: there is no usable EDID
 * @AUO_EDID_SAME: it is the model that the compatible names
 * @AUO_EDID_OTHER: it is some other panel
 */
enum auo_verdict {
	AUO_EDID_UNREAD,
	AUO_EDID_SILENT,
	AUO_EDID_NONE,
	AUO_EDID_SAME,
	AUO_EDID_OTHER,
};

/**
 * struct auo_edid - the panel that is really fitted
 * @core: the panel
 * @ddc: ddc-i2c-bus, or the adapter of the AUX channel, or NULL
 * @verdict: what @data says
 * @data: its EDID, or NULL
 * @name: the name in @data, safe to print
 */
struct auo_edid {
	struct auo_core *core;
	struct i2c_adapter *ddc;
	enum auo_verdict verdict;
	const struct drm_edid *data;
	char name[AUO_EDID_NAME_SIZE];
};

int auo_edid_init(struct auo_edid *edid, struct auo_core *core, struct drm_dp_aux *aux);
void auo_edid_read(struct auo_edid *edid, struct auo_sequence *seq,
		   struct drm_connector *connector);
void auo_edid_forget(struct auo_edid *edid);

static inline enum auo_verdict auo_edid_verdict(const struct auo_edid *edid)
{
	return edid->verdict;
}

static inline const struct drm_edid *auo_edid_data(const struct auo_edid *edid)
{
	return edid->data;
}

static inline const char *auo_edid_name(const struct auo_edid *edid)
{
	return edid->name;
}

#endif
