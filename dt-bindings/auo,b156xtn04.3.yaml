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

select:
  properties:
    compatible:
      contains:
        const: auo,b156xtn04.3
  required:
    - compatible

allOf:
  - $ref: panel-common.yaml#
  - if:
      not:
        required:
          - brightness-levels
    then:
      properties:
        default-brightness:
          maximum: 1023

properties:
  compatible:
    description:
      The fallback is for display controllers that tell LVDS from parallel RGB
      by it, as Allwinner's does. The generic driver would leave the LED driver
      off, but it declines a node that has no width-mm.
    minItems: 1
    items:
      - const: auo,b156xtn04.3
      - const: panel-lvds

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
    description:
      The brightness at start-up, from 1 for the lowest allowed duty to 1023
      for 100%, or 0 for off. Without pwms there are only 0 and 1. With
      brightness-levels it is one of those levels.

  brightness-levels:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 65536
    description:
      The duty of each level, as for pwm-backlight; the highest value stands
      for 100%. Level 0 is off, and any other has at least the panel's lowest
      duty.

  num-interpolated-steps:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    description:
      How many levels lead from each value in brightness-levels to the next.
      There may be 65536 levels in all.

  default-brightness-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    description: The level at start-up, counting the interpolated ones

  post-pwm-on-delay-ms:
    minimum: 10
    maximum: 170
    description:
      A longer time from the start of the PWM to LED_EN, if the board needs it.
      The panel's assumed maximum is 180 ms.

  pwm-off-delay-ms:
    minimum: 10
    maximum: 170
    description:
      A longer time from LED_EN low to the end of the PWM, if the board needs it.
      The panel's assumed maximum is 180 ms.

  vedid-supply:
    description: VEDID, the EDID ROM's own 3.3 V supply

  data-mapping:
    enum: [jeida-18, jeida-24]
    default: jeida-18
    description:
      What the source sends. The panel does not take the fourth pair of
      jeida-24, which carries only the two lowest bits of each colour.

  data-mirror:
    type: boolean
    description: The source is to send the bits of each pair in reverse order

  backlight:
    description:
      An outside backlight. Together with pwms, vled-supply or led-enable-gpios
      it has to be a disabled node, which those replace.

  ddc-i2c-bus: true
  label: true
  panel-timing: true
  port: true
  rotation: true

required:
  - compatible
  - power-supply

dependentRequired:
  brightness-levels: [pwms]
  default-brightness-level: [brightness-levels]
  num-interpolated-steps: [brightness-levels]
  post-pwm-on-delay-ms: [led-enable-gpios, pwms]
  pwm-off-delay-ms: [led-enable-gpios, pwms]

dependentSchemas:
  default-brightness-level:
    properties:
      default-brightness: false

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
        brightness-levels = <0 5 10 20 40 70 100>;
        default-brightness-level = <4>;
        data-mapping = "jeida-18";
        ddc-i2c-bus = <&i2c2>;
        vedid-supply = <&vcc_3v3>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
