// SPDX-License-Identifier: GPL-2.0
/*
 * Read the EDID, and tell from it which panel is really fitted.
 *
 * The product code alone does not tell: AUO gives one code to several models,
 * and some OEMs put their own in. Nor does the name: OEM units shorten it, run
 * it together with a part number, or leave it out.
 */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_edid.h>

#include "edid.h"

enum auo_name_match {
	AUO_NAME_ABSENT,	/* no model name here */
	AUO_NAME_SHORTENED,	/* could be ours, as B156RW1 could be B156RW01 V3 */
	AUO_NAME_OTHER,
	AUO_NAME_OURS,
};

/* A model name has a letter, three digits for the size, and letters for the series. */
static const char *auo_find_model_name(const char *s)
{
	for (; *s; s++)
		if (isupper(s[0]) && isdigit(s[1]) && isdigit(s[2]) && isdigit(s[3]) &&
		    isupper(s[4]) && isupper(s[5]))
			return s;

	return NULL;
}

static enum auo_name_match auo_match_name(const char *text, const char *ours)
{
	const char *theirs = auo_find_model_name(text);

	if (!theirs)
		return AUO_NAME_ABSENT;

	while (*ours) {
		theirs = skip_spaces(theirs);
		ours = skip_spaces(ours);
		if (!*theirs || *theirs == '?')
			return AUO_NAME_SHORTENED;

		/* Shortening drops a leading zero. */
		if (*theirs != '0' && ours[0] == '0' && isdigit(ours[1]))
			ours++;
		if (*theirs++ != *ours++)
			return AUO_NAME_OTHER;
	}

	return isalnum(*theirs) ? AUO_NAME_OTHER : AUO_NAME_OURS;
}

/* Copy a descriptor's text, if it has any, with '?' for all that is not plain ASCII. */
static bool auo_descriptor_text(const struct detailed_timing *descriptor, char *text)
{
	const struct detailed_non_pixel *data = &descriptor->data.other_data;
	const u8 *raw = data->data.str.str;
	unsigned int i;

	if (descriptor->pixel_clock ||
	    (data->type != EDID_DETAIL_MONITOR_STRING && data->type != EDID_DETAIL_MONITOR_NAME))
		return false;

	for (i = 0; i < AUO_EDID_NAME_SIZE - 1 && raw[i] != '\n'; i++)
		text[i] = isascii(raw[i]) && isprint(raw[i]) && raw[i] != '"' ? raw[i] : '?';
	text[i] = '\0';

	return true;
}

/* Find the descriptor that says most about the model, and keep its text. */
static enum auo_name_match auo_read_name(struct auo_edid *edid, const struct edid *raw)
{
	enum auo_name_match best = AUO_NAME_ABSENT, match;
	char text[AUO_EDID_NAME_SIZE];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(raw->detailed_timings); i++) {
		if (!auo_descriptor_text(&raw->detailed_timings[i], text))
			continue;

		match = auo_match_name(text, edid->core->model->name);
		if (match >= best) {
			best = match;
			strscpy(edid->name, strim(text), sizeof(edid->name));
		}
	}

	return best;
}

static enum auo_verdict auo_identify(struct auo_edid *edid)
{
	const struct edid *raw = drm_edid_raw(edid->data);
	enum auo_name_match name = auo_read_name(edid, raw);
	u32 id = (u32)raw->mfg_id[0] << 24 | raw->mfg_id[1] << 16 | EDID_PRODUCT_ID(raw);
	char vendor[4];
	u16 product;

	if (name == AUO_NAME_OURS)
		return AUO_EDID_SAME;

	if (name != AUO_NAME_OTHER &&
	    id == drm_edid_encode_panel_id('A', 'U', 'O', edid->core->model->product))
		return AUO_EDID_SAME;

	drm_edid_decode_panel_id(id, vendor, &product);
	dev_warn(edid->core->dev,
		 "the device tree says %s, but the EDID says %s 0x%04x \"%s\"; using its modes and the slowest delays\n",
		 edid->core->model->name, vendor, product, edid->name);
	auo_limits_use_slowest(&edid->core->limits);

	return AUO_EDID_OTHER;
}

static bool auo_edid_is_due(const struct auo_edid *edid, const struct auo_sequence *seq)
{
	/* On LVDS a read now would eat into the 50 ms that VDD may be on without video. */
	if (!auo_is_edp(edid->core) && auo_sequence_awaits_video(seq))
		return false;

	if (edid->verdict == AUO_EDID_SILENT)
		return auo_sequence_has_video(seq);

	return edid->verdict == AUO_EDID_UNREAD;
}

/* It drops the lock for the read, which allocates. Only one caller at a time, then. */
void auo_edid_read(struct auo_edid *edid, struct auo_sequence *seq,
		   struct drm_connector *connector)
{
	struct i2c_adapter *ddc = edid->ddc;
	const struct drm_edid *data;

	lockdep_assert_held(&edid->core->lock);

	if (!auo_edid_is_due(edid, seq))
		return;

	/* A host with no aux-bus may still offer its AUX channel, through the connector. */
	if (!ddc && auo_is_edp(edid->core))
		ddc = connector->ddc;
	if (!ddc) {
		edid->verdict = AUO_EDID_NONE;
		return;
	}

	if (!auo_sequence_open_ddc(seq)) {
		mutex_unlock(&edid->core->lock);
		data = drm_edid_read_ddc(connector, ddc);
		mutex_lock(&edid->core->lock);
		edid->data = data;
	}
	auo_sequence_close_ddc(seq);

	if (edid->data)
		edid->verdict = auo_identify(edid);
	else if (connector->edid_corrupt || auo_sequence_has_video(seq))
		edid->verdict = AUO_EDID_NONE;
	else
		edid->verdict = AUO_EDID_SILENT;
}

/* For good: it is not read again. */
void auo_edid_forget(struct auo_edid *edid)
{
	drm_edid_free(edid->data);
	edid->data = NULL;
	edid->verdict = AUO_EDID_NONE;
}

static void auo_put_ddc(void *adapter)
{
	i2c_put_adapter(adapter);
}

int auo_edid_init(struct auo_edid *edid, struct auo_core *core, struct drm_dp_aux *aux)
{
	struct device_node *np = of_parse_phandle(core->dev->of_node, "ddc-i2c-bus", 0);

	edid->core = core;
	if (!np) {
		edid->ddc = aux ? &aux->ddc : NULL;
		return 0;
	}

	edid->ddc = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!edid->ddc)
		return dev_err_probe(core->dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	return devm_add_action_or_reset(core->dev, auo_put_ddc, edid->ddc);
}
