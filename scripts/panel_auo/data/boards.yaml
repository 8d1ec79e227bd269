# SPDX-License-Identifier: GPL-2.0
#
# The way to an LVDS and to an eDP panel on each family of SoCs. The tool's refusals come from
# here, and a test holds the table in Documentation/boards.md to it.
#
# compatible    of the board; a regular expression
# way           "add" with --host, by "hand", or "none"
# through       what sends the link
# kernels       those that have the drivers
# example       a file in Documentation that shows what this very user has to write
# why           there is none

- name: i.MX6
  compatible: 'fsl,imx6(q|qp|dl)'
  LVDS: {way: add, through: 'the LDB, single or dual', kernels: "Debian's and Armbian's"}
  eDP: &no_edp {way: none, why: the SoC has no eDP output}
- name: i.MX8MP
  compatible: 'fsl,imx8mp'
  LVDS:
    way: add
    through: the LDB, single or dual
    kernels: Armbian's, and NXP's by hand; not Debian's, which lack fsl-ldb
  eDP: &nxp_dsi86
    way: hand
    through: an SN65DSI86 on DSI
    kernels: Armbian's for TQ's boards; not Debian's, which lack samsung-dsim
- name: i.MX8MM
  compatible: 'fsl,imx8m[mn]'
  LVDS:
    way: hand
    through: an SN65DSI83 or 84 on DSI
    kernels: mainline built with ti-sn65dsi83; not Debian's, nor Armbian's for TQ's boards
    example: examples/imx8mm-verdin-dsi-to-lvds-b156rw01-v3.dtso
  eDP:
    <<: *nxp_dsi86
    example: examples/imx8mm-verdin-sn65dsi86-b156han04.4.dtso
- name: i.MX93
  compatible: 'fsl,imx93'
  LVDS:
    way: hand
    through: the LDB, single only
    kernels: Armbian's and NXP's; not Debian's, which lack fsl-ldb
  eDP: *no_edp
- name: A20
  compatible: 'allwinner,sun7i-a20'
  LVDS: {way: add, through: 'the TCON, single only', kernels: "Debian's and Armbian's"}
  eDP: *no_edp
- name: A64
  compatible: 'allwinner,sun50i-a64'
  LVDS:
    way: hand
    through: the TCON, single only, which no board in mainline uses
    kernels: Debian's and Armbian's
  eDP:
    way: hand
    through: an ANX6345 bridge, as in the Pinebook and the TERES-I
    kernels: Debian's and Armbian's
- name: RK3288
  compatible: 'rockchip,rk3288'
  LVDS:
    way: add
    through: the SoC, single or dual
    kernels: &rk3288 Debian's; not Armbian's, which are built without the driver
  eDP: {way: add, through: the SoC, kernels: *rk3288}
- name: RK3399
  compatible: 'rockchip,rk3399'
  LVDS: &no_lvds {way: none, why: the SoC has no LVDS output}
  eDP: {way: add, through: the SoC, kernels: "Debian's, Armbian's and Rockchip's"}
- name: RK3566 and RK3568
  compatible: 'rockchip,rk356[68]'
  LVDS: &rk356x
    way: none
    why: mainline has no such controller, and only Rockchip's own kernel does
  eDP: *rk356x
- name: RK3576
  compatible: 'rockchip,rk3576'
  LVDS: *no_lvds
  eDP:
    way: add
    through: the SoC, in place of HDMI
    kernels: Debian 13's backports, and Rockchip's by hand; not Debian's 6.12
- name: RK3588
  compatible: 'rockchip,rk3588s?'
  LVDS: *no_lvds
  eDP:
    way: add
    through: the SoC, in place of one HDMI
    kernels: Debian 13's backports, Armbian's, and Rockchip's by hand; not Debian's 6.12
- name: AM62
  compatible: 'ti,am625'
  LVDS:
    way: hand
    through: the OLDI transmitters, single or dual
    kernels: Debian 13's backports, Armbian's and TI's; not Debian's 6.12
  eDP: *no_edp
- name: Raspberry Pi 4, 5, CM4 and CM5
  compatible: 'brcm,bcm271[12]'
  LVDS:
    way: hand
    through: an SN65DSI83 or 84 on DSI
    kernels: Raspberry Pi's and Armbian's; not Debian's, which lack ti-sn65dsi83
    example: raspberry-pi.md
  eDP: {way: none, why: "the SoC has no eDP output, and Raspberry Pi's kernel no SN65DSI86 driver"}
