# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b156xtn04.3.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO B156XTN04.3 LVDS notebook panel

maintainers:
  - The panel-auo project <maintainers@panel-auo.invalid>

description:
  A 15.6" 1366x768 panel with one LVDS link of three data pairs, an EDID ROM
  and a built-in LED driver, whose supply, dimming and enable pins are on the
  panel's connector and part of its power sequence.

allOf:
  - $ref: panel-common.yaml#

properties:
  compatible:
    const: auo,b156xtn04.3

  power-supply:
    description: VDD, 3.0 to 3.6 V

  enable-gpios:
    description: A switch in the VDD supply; the panel itself has no enable pin

  vled-supply:
    description: VLED, the supply of the built-in LED driver

  pwms:
    maxItems: 1
    description: The LED driver's dimming input, 200 Hz to 10 kHz

  led-enable-gpios:
    maxItems: 1
    description: The LED driver's enable input

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 1023
    description:
      The brightness at start-up, from 1 for the lowest allowed duty to 1023
      for 100%, or 0 for off. Without pwms there are only 0 and 1.

  vedid-supply:
    description: VEDID, the EDID ROM's own 3.3 V supply

  data-mapping:
    enum: [jeida-18, jeida-24]
    default: jeida-18
    description:
      What the source sends. The panel does not take the fourth pair of
      jeida-24, which carries only the two lowest bits of each colour.

  backlight: true
  ddc-i2c-bus: true
  label: true
  panel-timing: true
  port: true
  rotation: true

required:
  - compatible
  - power-supply

dependentSchemas:
  backlight:
    properties:
      default-brightness: false
      led-enable-gpios: false
      pwms: false
      vled-supply: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b156xtn04.3";
        power-supply = <&vdd_panel>;
        vled-supply = <&vled_panel>;
        pwms = <&pwm0 0 1000000 0>;
        led-enable-gpios = <&gpio1 3 GPIO_ACTIVE_HIGH>;
        data-mapping = "jeida-18";
        ddc-i2c-bus = <&i2c2>;
        vedid-supply = <&vcc_3v3>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
