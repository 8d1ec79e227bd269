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

# Most blobs have no labels, so the SoC's own are given here, with each node's unit address.
#
# compatible    of the pin controller
# binding       how its groups are written; see migrate/adding/pinctrl.py
# banks         label, address, number and, unless gpio-ranges tells, the count of lines
# pwms          label and address
# pwm_pins      pin, PWM, channel, function, and the pad's other name. Where these are left out,
#               the SoC's own tree has a group for each PWM.
# pads          for i.MX: from which multiplexing register on, how far off the pad's control
#               register is, and which mode is GPIO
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
  - compatible: 'rockchip,rk3399-pinctrl'
    binding: rockchip
    banks: [[gpio0, 0xff720000, 0, 32], [gpio1, 0xff730000, 1, 32], [gpio2, 0xff780000, 2, 32],
            [gpio3, 0xff788000, 3, 32], [gpio4, 0xff790000, 4, 32]]
    pwms: {pwm0: 0xff420000, pwm1: 0xff420010, pwm2: 0xff420020, pwm3: 0xff420030}

# For any other SoC: the first whose link is the model's, and whose compatible the tree has.
examples:
  - {link: LVDS, compatible: 'brcm,bcm2.*', file: raspberry-pi.md}
  - {link: LVDS, compatible: '.*(ldb|lvds|oldi).*', file: examples/imx8mp-evk-b156xw02-v7.dts}
  - {link: LVDS, compatible: '.*dsi.*', file: examples/imx8mm-verdin-dsi-to-lvds-b156rw01-v3.dtso}
  - {link: LVDS, compatible: '.*', file: examples/imx8mp-evk-b156xw02-v7.dts}
  - {link: eDP, compatible: '.*-e?dp(-tx)?', file: examples/rk3399-pinebook-pro-b125han02.2.dts}
  - {link: eDP, compatible: '.*', file: examples/sdm850-lenovo-yoga-c630-b156han04.4.dts}
