# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b156han02.1.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO eDP notebook panels

maintainers:
  - The panel-auo project <maintainers@panel-auo.invalid>

description:
  Notebook panels with an eDP link and a built-in LED driver, whose supply,
  dimming and enable pins are on the panel's connector and part of its power
  sequence. The node goes on the controller's aux-bus, if it has one.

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
      With no generic fallback, whose driver would leave the LED driver off
    enum:
      - auo,b156han02.1 # 15.6" 1920x1080, 2 lanes
      - auo,b156zan03.1 # 15.6" 3840x2160, 4 lanes
      - auo,b173han04.2 # 17.3" 1920x1080, 2 lanes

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
    maximum: 10000
    description:
      A longer time from the start of the PWM to LED_EN, if the board needs it.

  pwm-off-delay-ms:
    minimum: 10
    maximum: 10000
    description:
      A longer time from LED_EN low to the end of the PWM, if the board needs it.

  hpd-absent-delay-ms:
    minimum: 210
    maximum: 10000
    default: 210
    description:
      How long the panel may take to start up, counted from the switch of VDD.
      It is waited out if HPD cannot be seen.

  hpd-reliable-delay-ms:
    minimum: 10
    maximum: 10000
    default: 10
    description: How long HPD may glitch, counted from the switch of VDD

  backlight:
    description:
      An outside backlight. Together with pwms, vled-supply or led-enable-gpios
      it has to be a disabled node, which those replace.

  ddc-i2c-bus: true
  hpd-gpios: true
  label: true
  no-hpd: true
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

  no-hpd:
    properties:
      hpd-gpios: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b156han02.1";
        power-supply = <&vdd_panel>;
        vled-supply = <&vled_panel>;
        pwms = <&pwm0 0 1000000 0>;
        led-enable-gpios = <&gpio1 3 GPIO_ACTIVE_HIGH>;
        brightness-levels = <0 5 10 20 40 70 100>;
        default-brightness-level = <4>;
        hpd-gpios = <&gpio1 4 GPIO_ACTIVE_HIGH>;

        port {
            endpoint {
                remote-endpoint = <&edp_out>;
            };
        };
    };
