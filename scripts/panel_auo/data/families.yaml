# SPDX-License-Identifier: GPL-2.0
#
# The SoCs on which migrate can add a panel to a board that has none. hosts.yaml says what each
# controller sends, at which ports, and from which clock.

# compatible    of the controller; a regular expression
# channel       the name of its children, if each is an output of its own
# also          other devices that it needs, beside its inputs, its PHYs and their IOMMUs
# pins          those that carry the video, with their function
# hpd           the pin and function of its own HPD input
# no_hpd        the flag that tells it to go on without that
# under_aux_bus the panel goes there
# video_ports   where the SoC's tree leaves its input to the board: the display controller; the
#               ports that can feed it, best first; the endpoint's number for each output's
#               address; and for a port, a clock and the parent that the kernel's boards give it
# assumes       what no tree tells
outputs:
  - family: i.MX6
    compatible: 'fsl,imx6q-ldb'
    channel: lvds-channel
    also: 'fsl,imx-display-subsystem'
  - family: i.MX8MP
    compatible: 'fsl,imx8mp-ldb'
  - family: A20
    compatible: 'allwinner,sun7i-a20-tcon0'
    also: 'allwinner,sun7i-a20-display-engine'
    pins: {PD0: lvds0, PD1: lvds0, PD2: lvds0, PD3: lvds0, PD4: lvds0,
           PD5: lvds0, PD6: lvds0, PD7: lvds0, PD8: lvds0, PD9: lvds0}
  - family: RK3288
    compatible: 'rockchip,rk3288-lvds'
    also: 'rockchip,display-subsystem'
    assumes: The LVDS transmitter's 1.0, 1.8 and 3.3 V supplies are on. Its driver switches none.
  - family: RK3288
    compatible: 'rockchip,rk3288-dp'
    also: 'rockchip,display-subsystem'
    hpd: {GPIO7_B3: 2}
    no_hpd: force-hpd
    assumes: &edp The eDP transmitter's own supplies are on. Its driver switches none.
  - family: RK3399
    compatible: 'rockchip,rk3399-edp'
    also: 'rockchip,display-subsystem'
    hpd: {GPIO4_C7: 2}
    no_hpd: force-hpd
    assumes: *edp
  - family: RK3588
    compatible: 'rockchip,rk3588-edp'
    also: 'rockchip,display-subsystem'
    under_aux_bus: true
    video_ports:
      compatible: 'rockchip,rk3588-vop'
      ports: [2, 1, 0]
      endpoints: {0xfdec0000: 3, 0xfded0000: 9}
      parents: {2: [608, 3]}  # DCLK_VOP2_SRC, PLL_V0PLL
    no_hpd: force-hpd
    assumes: *edp
  - family: RK3576
    compatible: 'rockchip,rk3576-edp'
    also: 'rockchip,display-subsystem'
    under_aux_bus: true
    video_ports:
      compatible: 'rockchip,rk3576-vop'
      ports: [1, 0]
      endpoints: {0x27dc0000: 3}
      parents: {}
    hpd: {GPIO4_C1: 12, GPIO0_B6: 10}
    no_hpd: force-hpd
    assumes: *edp

# Most blobs have no labels, so the SoC's own are given here, with each node's unit address.
#
# compatible    of the pin controller
# binding       how its groups are written; see dt/pinctrl.py
# banks         label, address, number and, unless gpio-ranges tells, the count of lines
# pwms          label and address
# pwm_pins      pin, PWM, channel, function, and the pad's other name. Where these are left out,
#               the SoC's own tree has a group for each PWM.
# pads          for i.MX: from which multiplexing register on, how far off the pad's control
#               register is, and which mode is GPIO
# unrouted      groups of eight lines that have no pads
# regulating_pwms  those that often set a rail, in boards whose trees do not say so
# pad_control   for i.MX: a plain output, with no pull
pin_controllers:
  - &imx6
    compatible: 'fsl,imx6q-iomuxc'
    binding: fsl
    pads: [[0x4c, 0x314, 5], [0x1f8, 0x3d0, 5], [0x2a8, 0x3e8, 5]]
    pad_control: 0x100b0
    banks: [[gpio1, 0x209c000, 1], [gpio2, 0x20a0000, 2], [gpio3, 0x20a4000, 3],
            [gpio4, 0x20a8000, 4], [gpio5, 0x20ac000, 5], [gpio6, 0x20b0000, 6],
            [gpio7, 0x20b4000, 7]]
    pwms: {pwm1: 0x2080000, pwm2: 0x2084000, pwm3: 0x2088000, pwm4: 0x208c000}
    pwm_pins:
      - [GPIO1_IO09, pwm1, 0, 4, GPIO_9]
      - [GPIO1_IO21, pwm1, 0, 3, SD1_DAT3]
      - [GPIO4_IO29, pwm1, 0, 2, DISP0_DAT8]
      - [GPIO1_IO01, pwm2, 0, 4, GPIO_1]
      - [GPIO1_IO19, pwm2, 0, 3, SD1_DAT2]
      - [GPIO4_IO30, pwm2, 0, 2, DISP0_DAT9]
      - [GPIO1_IO17, pwm3, 0, 2, SD1_DAT1]
      - [GPIO2_IO09, pwm3, 0, 2, SD4_DAT1]
      - [GPIO1_IO18, pwm4, 0, 2, SD1_CMD]
      - [GPIO2_IO10, pwm4, 0, 2, SD4_DAT2]
  - <<: *imx6
    compatible: 'fsl,imx6dl-iomuxc'
    pads: [[0x4c, 0x314, 5], [0x110, 0x3d0, 5], [0x244, 0x3e8, 5]]
  - compatible: 'fsl,imx8mp-iomuxc'
    binding: fsl
    pads: [[0x14, 0x260, 0], [0x54, 0x260, 5]]
    pad_control: 0x80
    banks: [[gpio1, 0x30200000, 1], [gpio2, 0x30210000, 2], [gpio3, 0x30220000, 3],
            [gpio4, 0x30230000, 4], [gpio5, 0x30240000, 5]]
    pwms: {pwm1: 0x30660000, pwm2: 0x30670000, pwm3: 0x30680000, pwm4: 0x30690000}
    pwm_pins:
      - [GPIO1_IO01, pwm1, 0, 1]
      - [GPIO1_IO08, pwm1, 0, 2]
      - [GPIO3_IO25, pwm1, 0, 2, SAI5_MCLK]
      - [GPIO5_IO05, pwm1, 0, 1, SPDIF_EXT_CLK]
      - [GPIO5_IO21, pwm1, 0, 1, I2C4_SDA]
      - [GPIO1_IO09, pwm2, 0, 2]
      - [GPIO1_IO11, pwm2, 0, 2]
      - [GPIO1_IO13, pwm2, 0, 5]
      - [GPIO3_IO21, pwm2, 0, 2, SAI5_RXD0]
      - [GPIO5_IO04, pwm2, 0, 1, SPDIF_RX]
      - [GPIO5_IO20, pwm2, 0, 1, I2C4_SCL]
      - [GPIO1_IO10, pwm3, 0, 2]
      - [GPIO1_IO14, pwm3, 0, 5]
      - [GPIO3_IO20, pwm3, 0, 2, SAI5_RXC]
      - [GPIO5_IO03, pwm3, 0, 1, SPDIF_TX]
      - [GPIO5_IO19, pwm3, 0, 1, I2C3_SDA]
      - [GPIO1_IO15, pwm4, 0, 5]
      - [GPIO3_IO19, pwm4, 0, 2, SAI5_RXFS]
      - [GPIO5_IO02, pwm4, 0, 1, SAI3_MCLK]
      - [GPIO5_IO18, pwm4, 0, 1, I2C3_SCL]
  - compatible: 'allwinner,sun7i-a20-pinctrl'
    binding: allwinner
    banks: [[pio, 0x1c20800, 0, 18], [pio, 0x1c20800, 1, 24], [pio, 0x1c20800, 2, 25],
            [pio, 0x1c20800, 3, 28], [pio, 0x1c20800, 4, 12], [pio, 0x1c20800, 5, 6],
            [pio, 0x1c20800, 6, 12], [pio, 0x1c20800, 7, 28], [pio, 0x1c20800, 8, 22]]
    pwms: {pwm: 0x1c20e00}
    pwm_pins: [[PB2, pwm, 0, pwm], [PI3, pwm, 1, pwm]]
  - compatible: 'rockchip,rk3288-pinctrl'
    binding: rockchip
    banks: [[gpio0, 0xff750000, 0, 24], [gpio1, 0xff780000, 1, 32], [gpio2, 0xff790000, 2, 32],
            [gpio3, 0xff7a0000, 3, 32], [gpio4, 0xff7b0000, 4, 32], [gpio5, 0xff7c0000, 5, 32],
            [gpio6, 0xff7d0000, 6, 32], [gpio7, 0xff7e0000, 7, 32], [gpio8, 0xff7f0000, 8, 16]]
    pwms: {pwm0: 0xff680000, pwm1: 0xff680010, pwm2: 0xff680020, pwm3: 0xff680030}
    unrouted: [GPIO1_A, GPIO1_B, GPIO1_C, GPIO2_D, GPIO5_A, GPIO5_D, GPIO6_D, GPIO7_D]
  - compatible: 'rockchip,rk3399-pinctrl'
    binding: rockchip
    banks: [[gpio0, 0xff720000, 0, 32], [gpio1, 0xff730000, 1, 32], [gpio2, 0xff780000, 2, 32],
            [gpio3, 0xff788000, 3, 32], [gpio4, 0xff790000, 4, 32]]
    pwms: {pwm0: 0xff420000, pwm1: 0xff420010, pwm2: 0xff420020, pwm3: 0xff420030}
    regulating_pwms: {pwm2: vdd_log}
  - compatible: 'rockchip,rk3588-pinctrl'
    binding: rockchip
    banks: [[gpio0, 0xfd8a0000, 0, 32], [gpio1, 0xfec20000, 1, 32], [gpio2, 0xfec30000, 2, 32],
            [gpio3, 0xfec40000, 3, 32], [gpio4, 0xfec50000, 4, 32]]
    pwms: {pwm0: 0xfd8b0000, pwm1: 0xfd8b0010, pwm2: 0xfd8b0020, pwm3: 0xfd8b0030,
           pwm4: 0xfebd0000, pwm5: 0xfebd0010, pwm6: 0xfebd0020, pwm7: 0xfebd0030,
           pwm8: 0xfebe0000, pwm9: 0xfebe0010, pwm10: 0xfebe0020, pwm11: 0xfebe0030,
           pwm12: 0xfebf0000, pwm13: 0xfebf0010, pwm14: 0xfebf0020, pwm15: 0xfebf0030}
    pwm_pins:
      - [GPIO0_B7, pwm0, 0, 3]
      - [GPIO1_D2, pwm0, 0, 11]
      - [GPIO1_A2, pwm0, 0, 11]
      - [GPIO0_C0, pwm1, 0, 3]
      - [GPIO1_D3, pwm1, 0, 11]
      - [GPIO1_A3, pwm1, 0, 11]
      - [GPIO0_C4, pwm2, 0, 3]
      - [GPIO3_B1, pwm2, 0, 11]
      - [GPIO4_C2, pwm2, 0, 11]
      - [GPIO0_D4, pwm3, 0, 3]
      - [GPIO3_B2, pwm3, 0, 11]
      - [GPIO1_C2, pwm3, 0, 11]
      - [GPIO1_A7, pwm3, 0, 11]
      - [GPIO0_C5, pwm4, 0, 11]
      - [GPIO4_C3, pwm4, 0, 11]
      - [GPIO0_B1, pwm5, 0, 3]
      - [GPIO0_C6, pwm5, 0, 11]
      - [GPIO4_C4, pwm5, 0, 11]
      - [GPIO0_C7, pwm6, 0, 11]
      - [GPIO4_C1, pwm6, 0, 11]
      - [GPIO4_C5, pwm6, 0, 11]
      - [GPIO0_D0, pwm7, 0, 11]
      - [GPIO4_D4, pwm7, 0, 11]
      - [GPIO1_C3, pwm7, 0, 11]
      - [GPIO4_C6, pwm7, 0, 11]
      - [GPIO3_A7, pwm8, 0, 11]
      - [GPIO4_D0, pwm8, 0, 11]
      - [GPIO3_D0, pwm8, 0, 11]
      - [GPIO3_B0, pwm9, 0, 11]
      - [GPIO4_D1, pwm9, 0, 11]
      - [GPIO3_D1, pwm9, 0, 11]
      - [GPIO3_A0, pwm10, 0, 11]
      - [GPIO4_D3, pwm10, 0, 11]
      - [GPIO3_D3, pwm10, 0, 11]
      - [GPIO3_A1, pwm11, 0, 11]
      - [GPIO4_B4, pwm11, 0, 11]
      - [GPIO1_C4, pwm11, 0, 11]
      - [GPIO3_D5, pwm11, 0, 11]
      - [GPIO3_B5, pwm12, 0, 11]
      - [GPIO4_B5, pwm12, 0, 11]
      - [GPIO3_B6, pwm13, 0, 11]
      - [GPIO4_B6, pwm13, 0, 11]
      - [GPIO1_B7, pwm13, 0, 11]
      - [GPIO3_C2, pwm14, 0, 11]
      - [GPIO4_B2, pwm14, 0, 11]
      - [GPIO1_D6, pwm14, 0, 11]
      - [GPIO3_C3, pwm15, 0, 11]
      - [GPIO4_B3, pwm15, 0, 11]
      - [GPIO1_C6, pwm15, 0, 11]
      - [GPIO1_D7, pwm15, 0, 11]
  # Linux 7.3 describes none of its PWMs.
  - compatible: 'rockchip,rk3576-pinctrl'
    binding: rockchip
    banks: [[gpio0, 0x27320000, 0, 32], [gpio1, 0x2ae10000, 1, 32], [gpio2, 0x2ae20000, 2, 32],
            [gpio3, 0x2ae30000, 3, 32], [gpio4, 0x2ae40000, 4, 32]]
