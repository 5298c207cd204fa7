# Two MAX17061s have the same address, so each is on a channel of a switch. A light sensor is on the host's own bus.
format: 1
devices:
  sensor: {type: registers, address: 0x23, values: {0x10: 0x40}}
  mux: {type: pca9548, address: 0x70}
chips:
  left:
    part: MAX17061
    bus: "mux:0"
    supply: 12V
    inductor: 10uH
    inductor-resistance: 80mohm
    output-capacitor: 2uF
    ov-top: 2.21M
    ov-bottom: 61.9k
    strings: {count: 4, leds: 10, forward-voltage: 3.2V}
    pins: {ISET: VCC, FSET: 464k, OSC: VCC, PWMI: low}
  right:
    part: MAX17061
    bus: "mux:1"
    supply: 12V
    inductor: 10uH
    inductor-resistance: 80mohm
    output-capacitor: 2uF
    ov-top: 2.21M
    ov-bottom: 61.9k
    strings: {count: 4, leds: 10, forward-voltage: 3.2V}
    pins: {ISET: VCC, FSET: 464k, OSC: VCC, PWMI: low}
