# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,khs072vg2ma-j80.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera KHS072VG2MA-J80 dual-scan STN module

maintainers:
  - The Kyocera panel drivers project <kyocera-panels@example.invalid>

description:
  The module sits behind an RGB-to-STN converter, and the port, the bus format
  and any timing describe the converter's RGB input; or it is wired straight to
  an RGB port.

allOf:
  - $ref: kyo,panel-common.yaml#
  - not:
      required:
        - vcont
        - vcont-supply
  - if:
      required:
        - kyo,direct-drive
    then:
      properties:
        kyo,bus-format:
          enum: [rgb666, rgb666-padhi, bgr666, bgr666-padhi, rgb888, bgr888]

properties:
  compatible:
    const: kyo,khs072vg2ma-j80

  kyo,bus-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb666, rgb666-padhi, bgr666, bgr666-padhi, rgb888, bgr888, rgb565,
           rgb565-padhi]
    default: rgb666
    description: Where the colours lie on the controller's data lines

  kyo,direct-drive:
    type: boolean
    description:
      There is no converter. The port's data lines 0 to 15 are LD0 to HD7, line
      16 is CP, HSYNC is LOAD, and two flip-flops make FRM from VSYNC and DE. A
      timing is then of 480x240 pixels, two to each data word.

  enable-gpios:
    maxItems: 1
    description: DISP

  vcont-supply:
    description: VCONT, whose voltage sets the contrast

  vcont:
    type: object
    description: VCONT from a filtered and buffered PWM, instead of vcont-supply
    additionalProperties: false
    properties:
      pwms:
        maxItems: 1
    required:
      - pwms

  kyo,vcont-full-scale-microvolt:
    minimum: 2800000
    maximum: 5500000
    default: 3300000
    description: VCONT at 100 % duty

  kyo,vcont-settle-ms:
    minimum: 29
    maximum: 1000
    default: 50
    description: How long VCONT takes to rise, and to decay to nothing

  kyo,vcont-microvolt:
    minimum: 800000
    maximum: 2800000
    default: 1950000
    description: VCONT until the contrast is changed

required:
  - enable-gpios

dependencies:
  kyo,vcont-full-scale-microvolt: [vcont]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kyo,khs072vg2ma-j80";
        power-supply = <&reg_3v3>;
        kyo,direct-drive;
        enable-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        kyo,vcont-microvolt = <2000000>;
        backlight = <&inverter>;

        vcont {
            pwms = <&pwm 1 50000 0>;
        };

        port {
            endpoint {
                remote-endpoint = <&display_out>;
            };
        };
    };

...
