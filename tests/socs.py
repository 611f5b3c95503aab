# SPDX-License-Identifier: GPL-2.0-only
"""A small board for the tests of panel-port and panel-doctor, with a controller of any make."""

from datasheets import LVDS

PANEL_LVDS = 'compatible = "panel-lvds"; data-mapping = "vesa-24"; width-mm = <1>;'
PANEL_EDP = 'compatible = "edp-panel";'
SOC = """/dts-v1/;
/ {
    model = "Test board";
    gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };
    pwm: pwm { compatible = "x,pwm"; #pwm-cells = <3>; };
    pins { a: a { }; b: b { }; c: c { }; };
    vdd: vdd { compatible = "regulator-fixed"; gpio = <&gpio 0 0>; };
    vled: vled { compatible = "regulator-fixed"; gpio = <&gpio 1 0>; };
    crtc: vop { compatible = "rockchip,rk3399-vop-big"; port {
        crtc_out: endpoint { remote-endpoint = <&source_in>; };
    }; };
    source: encoder {
        compatible = "SOURCE";
        ports {
            port@0 { reg = <0>; source_in: endpoint { remote-endpoint = <&crtc_out>; }; };
            out: port@1 { reg = <NUMBER>; source_out: endpoint { remote-endpoint = <&in>; }; };
        };
    };
};
"""
LIGHT = """/ { light: backlight {
    compatible = "pwm-backlight"; pwms = <&pwm 0 1000000 0>;
    power-supply = <&vled>; enable-gpios = <&gpio 3 0>;
}; };"""
PORT = "in_port: port { in: endpoint { remote-endpoint = <&source_out>; }; };"
OUTPUTS = {"fsl,imx6q-ldb": 4, "ti,sn65dsi83": 2, "toshiba,tc358767": 2}


def soc(source, panel, more="", aux_bus=False):
    node = f"panel: panel {{ power-supply = <&vdd>; {panel} {PORT} }};"
    text = SOC.replace("SOURCE", source).replace("NUMBER", str(OUTPUTS.get(source, 1)))
    return (
        text + (f"&source {{ aux-bus {{ {node} }}; }};" if aux_bus else f"/ {{ {node} }};") + more
    )


def theirs(source, panel, more="", aux_bus=False):
    return soc(source, f"{panel} backlight = <&light>;", LIGHT + more, aux_bus)


def ours(source, model=LVDS, more="", aux_bus=False):
    pins = "pwms = <&pwm 0 1000000 0>; vled-supply = <&vled>; led-enable-gpios = <&gpio 3 0>;"
    return soc(source, f'compatible = "auo,{model}"; {pins}', more, aux_bus)
