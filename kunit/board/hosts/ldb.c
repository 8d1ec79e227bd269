// SPDX-License-Identifier: GPL-2.0
/* The i.MX8MP's media block controller, as far as fsl-ldb uses it: two registers. */

#include <linux/mod_devicetable.h>
#include <linux/of_platform.h>
#include <linux/regmap.h>

#include "hosts.h"

#define LDB_FORMAT		0x5c
#define  LDB_SPLIT		BIT(4)
#define  LDB_24BPP		BIT(5)
#define LDB_OUTPUT		0x128
#define  LDB_CHANNELS		GENMASK(1, 0)

#if VB_HAVE_SYSCON
/* The syscon core never forgets a regmap, so one serves every board. */
static struct regmap *vb_ldb_regmap;

static int vb_ldb_write(void *context, unsigned int reg, unsigned int value)
{
	if (reg == LDB_FORMAT && value) {
		vb_source->link.links = value & LDB_SPLIT ? 2 : 1;
		vb_source->link.bpp = value & LDB_24BPP ? 24 : 18;
	} else if (reg == LDB_OUTPUT) {
		vb_panel_drive(vb_source->panel, VB_VIDEO, value & LDB_CHANNELS);
	}

	return 0;
}

static int vb_ldb_probe(struct platform_device *pdev)
{
	static const struct regmap_config config = {
		.reg_bits = 32,
		.val_bits = 32,
		.reg_write = vb_ldb_write,
	};
	int err;

	if (IS_ERR_OR_NULL(vb_ldb_regmap))
		vb_ldb_regmap = regmap_init(NULL, NULL, NULL, &config);
	if (IS_ERR(vb_ldb_regmap))
		return PTR_ERR(vb_ldb_regmap);

	/* An earlier board's node may have had this one's address. */
	err = of_syscon_register_regmap(pdev->dev.of_node, vb_ldb_regmap);
	if (err && err != -EEXIST)
		return err;

	return devm_of_platform_populate(&pdev->dev);
}

void vb_ldb_exit(void)
{
	if (!IS_ERR_OR_NULL(vb_ldb_regmap))
		regmap_exit(vb_ldb_regmap);
}
#else
static int vb_ldb_probe(struct platform_device *pdev)
{
	return -ENODEV;
}

void vb_ldb_exit(void)
{
}
#endif

static const struct of_device_id vb_ldb_match[] = {
	{ .compatible = "test,vb-media-blk" },
	{ }
};

struct platform_driver vb_ldb_driver = {
	.probe = vb_ldb_probe,
	.driver = {
		.name = "vb-media-blk",
		.of_match_table = vb_ldb_match,
	},
};
