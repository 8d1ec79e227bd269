# SPDX-License-Identifier: GPL-2.0
#
# What the tools know of each host. A test holds this to kunit/board/hosts/table.c,
# and another holds that to Documentation/hosts.md, which has the reasons.
#
# compatible        a regular expression; the first entry that matches counts
# node              one for the name of the node that the panel hangs off
# rows              the host's rows in table.c
# link              eDP, LVDS, or parallel: LVDS by way of a serializer that the tree leaves out
# dual              how it sends two LVDS links: "no"; "itself"; by "flag", which is
#                   fsl,dual-channel; by "marks" on the panel's ports; or by those and a
#                   "companion" transmitter. Left out if unknown.
# data_mapping      what the panel's node has to say
# needs_vdd_on      it uses AUX before it prepares the panel, unless that is under aux-bus
# never_asks_modes  of the panel's driver, which then cannot link the two devices
# fixed_clock       a parent for the LVDS clock that no other display changes: its controller, each
#                   channel's multiplexer in that, and the parent's number and rate
# breaks            each rule that it breaks, and how
#
# What its probe demands, as read in Linux 6.12 and 7.3:
#
# fed_at            the ports of which one has to be linked to a source of video
# ports             where it looks for the panel, at endpoint 0 unless any_endpoint is set
# second_port       the port of its second link
# named_by          a property that may point to the panel instead
# aux_bus           a panel there is "needed", "allowed", or allowed by "newer" kernels
# aux_child         the name that such a panel's node has to have
# also_compatible   what the panel has to be compatible with
# output_property   what its own node has to say, for one link and for two

# No kernel drives these that does not look under aux-bus.
- {compatible: 'rockchip,rk35(76|88)-edp', link: eDP, fed_at: [0], ports: [1], aux_bus: allowed}
- {compatible: 'rockchip,rk3\d+-e?dp', link: eDP, fed_at: [0], ports: [1], aux_bus: newer,
   rows: [analogix_dp, analogix_dp-7.3, analogix_dp-rockchip-6.1]}
- {compatible: 'samsung,exynos5-dp', link: eDP, ports: [0], named_by: panel}
- {compatible: 'analogix,anx6345', link: eDP, rows: [anx6345], ports: [1], never_asks_modes: true,
   fed_at: [0], breaks: {VLED_TO_VIDEO_END: stops its video before the backlight is down}}
- {compatible: 'analogix,anx7625', link: eDP, rows: [anx7625, anx7625-no-aux-bus],
   fed_at: [0], ports: [1], aux_bus: allowed, aux_child: panel, needs_vdd_on: true}
- {compatible: 'qcom,.*-e?dp', link: eDP, rows: [msm], ports: [1], aux_bus: needed,
   aux_child: panel}
- {compatible: 'mediatek,.*-e?dp-tx', link: eDP, rows: [mtk_dp], ports: [1], aux_bus: allowed}
- {compatible: 'parade,ps8640', link: eDP, rows: [ps8640], fed_at: [0], ports: [1], aux_bus: allowed}
- {compatible: 'toshiba,tc(358767|9595)', link: eDP, rows: [tc358767], ports: [2],
   fed_at: [0, 1], needs_vdd_on: true}
- {compatible: 'nvidia,tegra\d+-sor.*', link: eDP, rows: [tegra-sor], needs_vdd_on: true}
- {compatible: 'ti,sn65dsi86', link: eDP, rows: [ti-sn65dsi86, msm-sn65dsi86], ports: [1],
   fed_at: [0], aux_bus: allowed}

# With channels, it is for NXP's own kernel.
- {compatible: 'fsl,imx8mp-ldb', node: lvds-channel, link: LVDS, dual: flag}
- {compatible: 'fsl,imx8mp-ldb', link: LVDS, rows: [fsl-ldb], dual: marks, ports: [1, 2],
   fed_at: [0], second_port: 2}
- {compatible: 'fsl,imx(6sx|93)-ldb', link: LVDS, dual: 'no', fed_at: [0], ports: [1]}
# PLL3 suits both LVDS panels. HDMI would change the video PLL under us.
- {compatible: 'fsl,imx6q-ldb', link: LVDS, rows: [imx-ldb, imx-ldb-6.1], dual: flag, ports: [4],
   fixed_clock: {compatible: 'fsl,imx6q-ccm', multiplexers: [33, 34], parent: 172, hz: 480000000}}
- {compatible: 'fsl,imx53-ldb', link: LVDS, dual: flag, ports: [2]}
- {compatible: 'lontium,lt9211', link: LVDS, rows: [lt9211], dual: marks, ports: [2],
   fed_at: [0, 1], second_port: 3,
   breaks: {VDD_TO_VIDEO: 'takes 230 ms or more from VDD to video, where 50 ms are allowed'}}
- {compatible: 'lvds-encoder|ti,sn75lvds83|thine,thc63lvdm83d', link: LVDS, ports: [1],
   fed_at: [0], rows: [lvds-codec, malidp-lvds-codec]}
- {compatible: 'parade,ps862[25]', link: LVDS, rows: [ps8622], dual: itself, ports: [0],
   breaks: {VDD_AFTER_VIDEO: 'keeps VDD on for 510 ms after its video, where 50 ms are allowed'}}
- {compatible: 'nxp,ptn3460', link: LVDS, rows: [ptn3460], dual: itself, ports: [0],
   never_asks_modes: true,
   breaks: {VDD_TO_VIDEO: 'takes 90 ms from VDD to video, where 50 ms are allowed'}}
- {compatible: 'renesas,.*-lvds', link: LVDS, rows: [rcar_lvds], dual: marks, ports: [1]}
- {compatible: 'rockchip,px30-lvds', link: LVDS, rows: [rockchip_lvds], dual: 'no', ports: [1],
   any_endpoint: true, data_mapping: jeida-18, output_property: {'rockchip,output': [lvds]}}
- {compatible: 'rockchip,rk3288-lvds', link: LVDS, dual: itself, ports: [1], any_endpoint: true,
   data_mapping: jeida-18, output_property: {'rockchip,output': [lvds, duallvds]}}
# Only Rockchip's own kernel has the others.
- {compatible: 'rockchip,.*-lvds', link: LVDS}
- {compatible: 'st,stm32mp25-lvds', link: LVDS, rows: [stm-lvds], dual: marks, ports: [1],
   second_port: 2, data_mapping: jeida-24,
   breaks: &early {INPUT_WITHOUT_VDD: starts its video before VDD is on}}
- {compatible: 'allwinner,.*-tcon.*', link: LVDS, rows: [sun4i_lvds], dual: 'no', ports: [1],
   also_compatible: panel-lvds, breaks: *early}
- {compatible: 'toshiba,tc358764', link: LVDS, dual: 'no', ports: [1]}
- {compatible: 'toshiba,tc3587[67]5', link: LVDS, rows: [tc358775], dual: marks, ports: [1],
   fed_at: [0], second_port: 2,
   breaks: {VDD_TO_VIDEO: 'takes 60 ms or more from VDD to video, where 50 ms are allowed'}}
- {compatible: 'ti,sn65dsi83', link: LVDS, dual: 'no', fed_at: [0], ports: [2]}
- {compatible: 'ti,sn65dsi8[45]', link: LVDS, dual: marks, ports: [2], second_port: 3,
   fed_at: [0, 1], rows: [ti-sn65dsi83, msm-sn65dsi83, vc4-sn65dsi83]}
- {compatible: 'ti,am6.*-dss', node: oldi, link: LVDS, rows: [tidss_oldi-7.3], dual: companion,
   ports: [1]}
- {compatible: 'ti,(am6.*|j721e|k2g)-dss', link: parallel, rows: [tidss], breaks: *early}
- {compatible: 'samsung,.*-fimd', link: parallel, rows: [exynos_dpi], ports: [3], breaks: *early}
- {compatible: 'brcm,bcm2835-dpi', link: parallel, rows: [vc4_dpi], ports: [0]}
- {compatible: 'nvidia,tegra\d+-dc|fsl,imx.*-lcdif|st,stm32-ltdc|fsl,imx-parallel-display',
   link: parallel}
- {compatible: 'nxp,imx9.-pdfc|mediatek,.*-dpi|fsl,.*-dcu|ti,(am33xx|da850)-tilcdc', link: parallel}
- {compatible: 'atmel,hlcdc-display-controller', link: parallel}

# DSI hosts, which are never the panel's own, but may be on the way to it.
- {compatible: 'rockchip,.*-mipi-dsi2?|qcom,mdss-dsi-ctrl|fsl,imx8m.-(mipi-dsim|nwl-dsi)',
   fed_at: [0]}
