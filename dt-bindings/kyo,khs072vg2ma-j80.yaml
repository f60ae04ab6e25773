# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,khs072vg2ma-j80.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera KHS072VG2MA-J80 dual-scan STN module

maintainers:
  - The Kyocera panel drivers project <kyocera-panels@example.invalid>

description:
  The module sits behind an RGB-to-STN converter. The port, the bus format and
  any timing describe the converter's RGB input.

allOf:
  - $ref: kyo,panel-common.yaml#

properties:
  compatible:
    const: kyo,khs072vg2ma-j80

  kyo,bus-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb666, rgb666-padhi, bgr666, bgr666-padhi, rgb888, rgb565]
    default: rgb666
    description: Where the colours lie on the controller's data lines

  enable-gpios:
    maxItems: 1
    description: DISP

  vcont-supply:
    description: VCONT, whose voltage sets the contrast

  kyo,vcont-microvolt:
    minimum: 800000
    maximum: 2800000
    default: 1950000
    description: VCONT until the contrast is changed

required:
  - enable-gpios

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kyo,khs072vg2ma-j80";
        power-supply = <&reg_3v3>;
        bus-enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        enable-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        vcont-supply = <&reg_vcont>;
        kyo,vcont-microvolt = <2000000>;
        backlight = <&inverter>;

        port {
            endpoint {
                remote-endpoint = <&display_out>;
            };
        };
    };

...
