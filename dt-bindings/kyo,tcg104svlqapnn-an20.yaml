# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,tcg104svlqapnn-an20.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera SVGA TFT modules with an LVDS input

maintainers:
  - The Kyocera panel drivers project <kyocera-panels@example.invalid>

allOf:
  - $ref: kyo,panel-common.yaml#

properties:
  compatible:
    enum:
      - kyo,tcg104svlqapnn-an20
      - kyo,tcg121svlpaann-an20

  data-mapping:
    enum: [vesa-24, jeida-24, jeida-18]
    default: vesa-24
    description: SELLVDS must be low for vesa-24, and high for the others.

  sellvds-gpios:
    maxItems: 1
    description: SELLVDS, driven to match data-mapping

  kyo,transmitter-bus-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb666, rgb666-padhi, bgr666, bgr666-padhi, rgb888, bgr888, rgb565,
           rgb565-padhi]
    description:
      The parallel input of an LVDS transmitter that has no node of its own,
      between the port and the module.

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kyo,tcg104svlqapnn-an20";
        power-supply = <&reg_3v3>;
        backlight-supply = <&reg_12v>;
        backlight-enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        pwms = <&pwm 0 1000000 0>;
        data-mapping = "jeida-24";
        sellvds-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;

        panel-timing {
            clock-frequency = <36000000>;
            hactive = <800>;
            hfront-porch = <25>;
            hsync-len = <79>;
            hback-porch = <55>;
            vactive = <600>;
            vfront-porch = <1>;
            vsync-len = <4>;
            vback-porch = <21>;
        };

        port {
            endpoint {
                remote-endpoint = <&display_out>;
            };
        };
    };

...
