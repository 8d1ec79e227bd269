# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b156han04.4.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO eDP and LVDS notebook panels

maintainers:
  - The panel-auo project <maintainers@panel-auo.invalid>

description:
  Notebook panels with the LED driver on board. Its supply, dimming and enable
  pins share the panel's connector, and have to be switched in step with the
  video. They are described either in this node, or in a backlight node.

# Or it would be applied to every node that is compatible with panel-lvds.
select:
  properties:
    compatible:
      contains:
        enum:
          - auo,b125han02.2
          - auo,b156han04.4
          - auo,b156rw01-v3
          - auo,b156xtn04.1
          - auo,b156xw02-v7
  required:
    - compatible

properties:
  compatible:
    oneOf:
      - enum:
          - auo,b125han02.2 # 12.5" 1920x1080, eDP
          - auo,b156han04.4 # 15.6" 1920x1080, eDP
          - auo,b156rw01-v3 # 15.6" 1600x900, dual LVDS
          - auo,b156xtn04.1 # 15.6" 1366x768, eDP
          - auo,b156xw02-v7 # 15.6" 1366x768, LVDS

      - description: For hosts that tell an LVDS panel from a parallel one by this.
        items:
          - enum:
              - auo,b156rw01-v3
              - auo,b156xw02-v7
          - const: panel-lvds

  power-supply:
    description: The 3.3 V logic supply, VDD. Without it, that rail is always on.

  enable-gpios:
    maxItems: 1
    description: A switch on the board, between power-supply and the VDD pins.

  pwms:
    maxItems: 1
    description:
      The signal on the PWM pin. A backlight property beside it has to point to
      a disabled node, as an overlay leaves it.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description:
      The brightness to start at, in even steps of perceived lightness from the
      least duty (1) to full (255). 0 is dark.

  data-mapping:
    enum: [jeida-18, jeida-24]
    description:
      The LVDS format. The panels take jeida-18. The first three data pairs of
      jeida-24 carry the same bits, for hosts that have no 18-bit format.

  vled-supply:
    description: The supply on the VLED pins.

  vled-enable-gpios:
    maxItems: 1
    description: The signal on the LED_EN pin.

  vedid-supply:
    description: The 3.3 V supply of the EDID EEPROM, on pin 4 of an LVDS panel.

  pinctrl-names:
    description:
      The default state applies while the system runs, and a sleep state while
      it is suspended. That can hold the PWM pin low once its controller stops.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    description:
      One link, or the two LVDS links, of which one takes the odd pixels and
      the other the even. A host that splits the pixels by itself has one graph
      link for both.

    patternProperties:
      "^port@[01]$":
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: Port 0 is the link on pins 8 to 18, and port 1 on pins 20 to 30.

        properties:
          dual-lvds-odd-pixels:
            type: boolean
            description: The link takes the odd pixels.

          dual-lvds-even-pixels:
            type: boolean
            description: The link takes the even pixels.

  backlight: true
  ddc-i2c-bus: true
  hpd-gpios: true
  label: true
  no-hpd: true
  panel-timing: true
  port: true
  rotation: true

required:
  - compatible

dependencies:
  default-brightness: [pwms]
  vled-enable-gpios: [pwms]
  vled-supply: [pwms]

allOf:
  - $ref: panel-common.yaml#

  - if:
      required: [port]
    then:
      properties:
        ports: false

  - if:
      required: [no-hpd]
    then:
      properties:
        hpd-gpios: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - auo,b156rw01-v3
              - auo,b156xw02-v7
    then:
      properties:
        hpd-gpios: false
        no-hpd: false
    else:
      properties:
        data-mapping: false
        vedid-supply: false

  - if:
      properties:
        compatible:
          contains:
            const: auo,b156rw01-v3
    then:
      properties:
        ports:
          patternProperties:
            "^port@[01]$":
              not:
                required: [dual-lvds-odd-pixels, dual-lvds-even-pixels]
          not:
            required: [port@0, port@1]
            anyOf:
              - patternProperties:
                  "^port@[01]$":
                    required: [dual-lvds-odd-pixels]
              - patternProperties:
                  "^port@[01]$":
                    required: [dual-lvds-even-pixels]
    else:
      properties:
        ports:
          properties:
            port@1: false

additionalProperties: false

examples:
  - |
    // eDP, under the host's AUX channel
    #include <dt-bindings/gpio/gpio.h>

    aux-bus {
        panel {
            compatible = "auo,b156han04.4";
            power-supply = <&reg_panel_3v3>;
            hpd-gpios = <&gpio1 4 GPIO_ACTIVE_HIGH>;
            pwms = <&pwm1 0 1000000 0>;
            vled-supply = <&reg_panel_12v>;
            vled-enable-gpios = <&gpio1 5 GPIO_ACTIVE_HIGH>;

            port {
                endpoint {
                    remote-endpoint = <&edp_out>;
                };
            };
        };
    };

  - |
    // LVDS, with a separate backlight node and the EDID wired up
    panel {
        compatible = "auo,b156xw02-v7";
        power-supply = <&reg_panel_3v3>;
        backlight = <&backlight>;
        ddc-i2c-bus = <&i2c2>;
        vedid-supply = <&reg_board_3v3>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    // Dual LVDS, with the PWM pin held low in suspend
    panel {
        compatible = "auo,b156rw01-v3";
        power-supply = <&reg_panel_3v3>;
        pwms = <&pwm1 0 1000000 0>;
        pinctrl-names = "default", "sleep";
        pinctrl-0 = <&pwm1_pin>;
        pinctrl-1 = <&pwm1_pin_low>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };
        };
    };
...
