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
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_edid.h>

#include "panel-auo.h"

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
static enum auo_name_match auo_read_name(struct auo_panel *auo, const struct edid *edid)
{
	enum auo_name_match best = AUO_NAME_ABSENT, match;
	char text[AUO_EDID_NAME_SIZE];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		if (!auo_descriptor_text(&edid->detailed_timings[i], text))
			continue;

		match = auo_match_name(text, auo->model->name);
		if (match >= best) {
			best = match;
			strscpy(auo->edid.name, strim(text), sizeof(auo->edid.name));
		}
	}

	return best;
}

static enum auo_verdict auo_identify(struct auo_panel *auo)
{
	const struct edid *edid = drm_edid_raw(auo->edid.data);
	enum auo_name_match name = auo_read_name(auo, edid);
	u32 id = (u32)edid->mfg_id[0] << 24 | edid->mfg_id[1] << 16 | EDID_PRODUCT_ID(edid);
	char vendor[4];
	u16 product;

	if (name == AUO_NAME_OURS)
		return AUO_EDID_SAME;

	if (name != AUO_NAME_OTHER &&
	    id == drm_edid_encode_panel_id('A', 'U', 'O', auo->model->product))
		return AUO_EDID_SAME;

	drm_edid_decode_panel_id(id, vendor, &product);
	dev_warn(auo->dev,
		 "the device tree says %s, but the EDID says %s 0x%04x \"%s\"; using its modes and the slowest delays\n",
		 auo->model->name, vendor, product, auo->edid.name);
	auo_limits_use_slowest(auo);

	return AUO_EDID_OTHER;
}

static bool auo_has_video(const struct auo_panel *auo)
{
	return auo->sequence.state == AUO_ENABLED || auo->sequence.state == AUO_ADOPTED;
}

static bool auo_edid_is_due(const struct auo_panel *auo)
{
	enum auo_state state = auo->sequence.state;

	/* On LVDS a read now would eat into the 50 ms that VDD may be on without video. */
	if (!auo_is_edp(auo) && (state == AUO_PREPARED || state == AUO_HELD))
		return false;

	if (auo->edid.verdict == AUO_EDID_SILENT)
		return auo_has_video(auo);

	return auo->edid.verdict == AUO_EDID_UNREAD;
}

/*
 * An LVDS panel is never powered for this. Its EEPROM has a supply pin of its
 * own; on a board that ties the pin to VDD, it answers once the panel is lit.
 */
void auo_edid_read(struct auo_panel *auo, struct drm_connector *connector)
{
	struct auo_edid *edid = &auo->edid;
	struct i2c_adapter *ddc = edid->ddc;
	int err;

	lockdep_assert_held(&auo->lock);

	if (!auo_edid_is_due(auo))
		return;

	/* A host with no aux-bus may still offer its AUX channel, through the connector. */
	if (!ddc && auo_is_edp(auo))
		ddc = connector->ddc;
	if (!ddc) {
		edid->verdict = AUO_EDID_NONE;
		return;
	}

	err = auo_is_edp(auo) ? auo_sequence_open_aux(auo) : auo_switch_on(&edid->vedid);
	if (!err)
		edid->data = drm_edid_read_ddc(connector, ddc);
	auo_edid_power_down(auo);

	if (edid->data)
		edid->verdict = auo_identify(auo);
	else if (connector->edid_corrupt || auo_has_video(auo))
		edid->verdict = AUO_EDID_NONE;
	else
		edid->verdict = AUO_EDID_SILENT;
}

void auo_edid_power_down(struct auo_panel *auo)
{
	auo_switch_off(&auo->edid.vedid);
}

/* For good: it is not read again. */
void auo_edid_forget(struct auo_panel *auo)
{
	drm_edid_free(auo->edid.data);
	auo->edid.data = NULL;
	auo->edid.verdict = AUO_EDID_NONE;
}

static void auo_put_ddc(void *adapter)
{
	i2c_put_adapter(adapter);
}

static int auo_get_ddc(struct auo_panel *auo)
{
	struct device_node *np = of_parse_phandle(auo->dev->of_node, "ddc-i2c-bus", 0);

	if (!np) {
		auo->edid.ddc = auo->aux ? &auo->aux->ddc : NULL;
		return 0;
	}

	auo->edid.ddc = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!auo->edid.ddc)
		return dev_err_probe(auo->dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	return devm_add_action_or_reset(auo->dev, auo_put_ddc, auo->edid.ddc);
}

int auo_edid_get(struct auo_panel *auo)
{
	struct auo_switch *vedid = &auo->edid.vedid;
	int err = auo_get_ddc(auo);

	if (err || auo_is_edp(auo) || !auo_has(auo, "vedid-supply"))
		return err;

	err = auo_switch_get_supply(vedid, auo->dev, "vedid", "vedid-supply");

	/* Switching VDD's own rail for the EDID would power the panel without video. */
	if (!err && regulator_is_equal(vedid->supply, auo->power.vdd.supply))
		auo_switch_unwire(vedid);

	return err;
}
