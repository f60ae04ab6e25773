# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,tcg085wvlcb-g00.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera TFT modules with an 18-bit RGB input

maintainers:
  - The Kyocera panel drivers project <kyocera-panels@example.invalid>

properties:
  compatible:
    enum:
      - kyo,tcg085wvlcb-g00
      - kyo,thg057vglah-h000

  kyo,bus-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb666, rgb666-padhi, bgr666, bgr666-padhi, rgb888, bgr888, rgb565,
           rgb565-padhi]
    default: rgb666
    description: Where the colours lie on the controller's data lines

  kyo,de-only:
    type: boolean
    description:
      CM is low, so the module goes by ENAB alone and timing table 8-2-1
      applies.

  cm-gpios:
    maxItems: 1
    description: CM, driven low with kyo,de-only and high without

  sc-gpios:
    maxItems: 1
    description: SC, driven high for a rotation of 180 degrees

  rl-gpios:
    maxItems: 1
    description: R/L, low for an upright picture

  ud-gpios:
    maxItems: 1
    description: U/D, high for an upright picture

  flip-horizontal:
    type: boolean
    description: Mirror the picture left to right, through R/L.

  flip-vertical:
    type: boolean
    description: Mirror the picture top to bottom, through U/D.

  kyo,vbrt-full-scale-microvolt:
    minimum: 800001
    maximum: 5500000
    default: 3300000
    description: VBRT at 100 % duty, behind the board's filter

dependencies:
  flip-horizontal: [rl-gpios]
  flip-vertical: [ud-gpios]

allOf:
  - $ref: kyo,panel-common.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: kyo,tcg085wvlcb-g00
    then:
      properties:
        rl-gpios: false
        ud-gpios: false
        flip-horizontal: false
        flip-vertical: false
        kyo,vbrt-full-scale-microvolt: false
    else:
      properties:
        kyo,de-only: false
        cm-gpios: false
        sc-gpios: false

  # A low VBRT is full light, so something else must switch it off.
  - if:
      properties:
        compatible:
          contains:
            const: kyo,thg057vglah-h000
      required:
        - pwms
    then:
      anyOf:
        - required:
            - backlight-enable-gpios
        - required:
            - backlight-supply

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kyo,thg057vglah-h000";
        power-supply = <&reg_3v3>;
        backlight-enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        pwms = <&pwm 0 40000 0>;
        kyo,bus-format = "rgb666-padhi";
        rl-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        ud-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        rotation = <180>;

        port {
            endpoint {
                remote-endpoint = <&display_out>;
            };
        };
    };

...
