# SPDX-License-Identifier: GPL-2.0
#
# What the tools know of each host. A test holds this to kunit/board/hosts/table.c,
# and another holds that to Documentation/hosts.md, which has the reasons.
#
# compatible    a regular expression; the first entry that matches counts
# rows          the host's rows in table.c
# link          eDP, LVDS, or parallel: LVDS by way of a serializer that the tree leaves out
# dual          how it sends two LVDS links: "no"; "itself"; by "flag", which is
#               fsl,dual-channel; or by "marks" on the panel's ports. Left out if unknown.
# second_port   the port of its second link
# data_mapping  what the panel's node has to say
# needs_vdd_on  it uses AUX before it prepares the panel, unless that is under aux-bus
# breaks        each rule that it breaks, and how

- {compatible: 'rockchip,rk3\d+-e?dp|samsung,exynos5-dp', link: eDP,
   rows: [analogix_dp, analogix_dp-rockchip-6.1]}
- {compatible: 'analogix,anx6345', link: eDP, rows: [anx6345],
   breaks: {VLED_TO_VIDEO_END: stops its video before the backlight is down}}
- {compatible: 'analogix,anx7625', link: eDP, rows: [anx7625, anx7625-no-aux-bus],
   needs_vdd_on: true}
- {compatible: 'qcom,.*-e?dp', link: eDP, rows: [msm]}
- {compatible: 'mediatek,.*-e?dp-tx', link: eDP, rows: [mtk_dp]}
- {compatible: 'parade,ps8640', link: eDP, rows: [ps8640]}
- {compatible: 'toshiba,tc(358767|9595)', link: eDP, rows: [tc358767], needs_vdd_on: true}
- {compatible: 'nvidia,tegra\d+-sor.*', link: eDP, rows: [tegra-sor], needs_vdd_on: true}
- {compatible: 'ti,sn65dsi86', link: eDP, rows: [ti-sn65dsi86, msm-sn65dsi86]}

- {compatible: 'fsl,imx8mp-ldb', link: LVDS, rows: [fsl-ldb], dual: marks, second_port: 2}
- {compatible: 'fsl,imx(6sx|93)-ldb', link: LVDS, dual: 'no'}
- {compatible: 'fsl,imx(53|6q)-ldb', link: LVDS, rows: [imx-ldb, imx-ldb-6.1], dual: flag}
- {compatible: 'lontium,lt9211', link: LVDS, rows: [lt9211], dual: marks, second_port: 3,
   breaks: {VDD_TO_VIDEO: 'takes 230 ms or more from VDD to video, where 50 ms are allowed'}}
- {compatible: 'lvds-encoder|ti,sn75lvds83|thine,thc63lvdm83d', link: LVDS, rows: [lvds-codec]}
- {compatible: 'parade,ps862[25]', link: LVDS, rows: [ps8622], dual: itself,
   breaks: {VDD_AFTER_VIDEO: 'keeps VDD on for 510 ms after its video, where 50 ms are allowed'}}
- {compatible: 'nxp,ptn3460', link: LVDS, rows: [ptn3460], dual: itself,
   breaks: {VDD_TO_VIDEO: 'takes 90 ms from VDD to video, where 50 ms are allowed'}}
- {compatible: 'renesas,.*-lvds', link: LVDS, rows: [rcar_lvds], dual: marks}
- {compatible: 'rockchip,px30-lvds', link: LVDS, rows: [rockchip_lvds], dual: 'no',
   data_mapping: jeida-18}
- {compatible: 'rockchip,rk3288-lvds', link: LVDS, data_mapping: jeida-18}
# Only Rockchip's own kernel has the others.
- {compatible: 'rockchip,.*-lvds', link: LVDS}
- {compatible: 'st,stm32mp25-lvds', link: LVDS, rows: [stm-lvds], dual: marks, second_port: 2,
   data_mapping: jeida-24, breaks: &early {INPUT_WITHOUT_VDD: starts its video before VDD is on}}
- {compatible: 'allwinner,.*-tcon.*', link: LVDS, rows: [sun4i_lvds], dual: 'no', breaks: *early}
- {compatible: 'toshiba,tc358764', link: LVDS, dual: 'no'}
- {compatible: 'toshiba,tc3587[67]5', link: LVDS, rows: [tc358775], dual: marks, second_port: 2,
   breaks: {VDD_TO_VIDEO: 'takes 60 ms or more from VDD to video, where 50 ms are allowed'}}
- {compatible: 'ti,sn65dsi83', link: LVDS, dual: 'no'}
- {compatible: 'ti,sn65dsi8[45]', link: LVDS, dual: marks, second_port: 3,
   rows: [ti-sn65dsi83, msm-sn65dsi83, vc4-sn65dsi83]}
- {compatible: 'ti,(am6.*|j721e|k2g)-dss', link: parallel, rows: [tidss], breaks: *early}
- {compatible: 'samsung,.*-fimd', link: parallel, rows: [exynos_dpi], breaks: *early}
- {compatible: 'brcm,bcm2835-dpi', link: parallel, rows: [vc4_dpi]}
- {compatible: 'nvidia,tegra\d+-dc|fsl,imx.*-lcdif|st,stm32-ltdc|fsl,imx-parallel-display',
   link: parallel}
