# yaml-language-server: $schema=../../docs/board.schema.json
format: 1
name: three-chips
description: A panel, a sign and a keypad light that goes out when the sign has a fault

supplies:
  VBUS: 24V

chips:
  panel:
    part: MAX17061
    supply: VBUS
    inductor: 10uH
    output-capacitor: 2.2uF
    ov-top: 2M
    ov-bottom: 61.9k
    strings: {count: 4, leds: 10, forward-voltage: 3.2V}
    pins: {ISET: 200k, FSET: 113k}

  sign:
    part: LT3596
    supply: VBUS
    inductor: 220uH
    output-capacitor: 6.8uF
    fb-top: 93.1k
    fb-bottom: 7.32k
    strings:
      leds: 4
      forward-voltage: 3.2V
      rated-current: 100mA
      differences:
        3: {leds: 5, forward-voltage: 2.2V}   # red
    pins: {EN: low, RT: 80.6k}

  keys:
    part: MAX8596X
    supply: 3.3V
    inductor: 22uH
    output-capacitor: 100nF
    sense-resistor: 22ohm
    comp-capacitor: 100nF
    strings: {leds: 3, forward-voltage: 3.1V}

wires:
  - [sign:FAULT, keys:CTRL]

host:
  gpio: [sign:EN, sign:FAULT]
  pwm: [panel:PWMI, sign:PWM1]
