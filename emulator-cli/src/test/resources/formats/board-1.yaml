# Format 1, with every kind of key. This file must never change: users have stored ones like it.
format: 1
name: fixture
description: Every key of format 1
extends: max17061-4x10
ambient: 40C
logic-level: 2.5V
bus-speed: 50kHz
supplies: {VBAT: 20V}
chips:
  max17061:
    supply: VBAT
    diode-drop: 0.3V
    thermal-resistance: 40
    vendor: 2
    revision: 3
    strings: {count: 5, unused: [2], spread: 2%, differences: {3: {leds: 9, forward-voltage: 3.3V, rated-current: 25mA}}}
    pins: {ISET: 200k, OSC: open, PWMI: pwm 10kHz 50%}
  buck:
    part: LT3596
    supply: VBAT
    inductor: 100uH
    inductor-resistance: 0.2ohm
    output-capacitor: 4u7
    fb-top: 88k7
    fb-bottom: 10k
    fault-pull-up: 5V
    en-top: 100k
    en-bottom: 10k
    tset-top: 90.9k
    tset-bottom: 49.9k
    ctrlm-top: 20k
    ctrlm-ntc: 100k
    ctrlm-ntc-beta: 4250
    ctrlm-series: 1k
    strings: {leds: 3, forward-voltage: 3V, rated-current: 100mA}
  small:
    part: MAX1582Y
    supply: 3.6V
    inductor: 22uH
    output-capacitor: 100nF
    sense-resistor: 7R5
    comp-capacitor: 22nF
    strings: {leds: 2, forward-voltage: 3.2V}
wires:
  - [buck:FAULT, small:EN1]
  - [buck:PWM1, buck:PWM2]
host: {gpio: [small:EN2, FAULT], pwm: [PWMI]}
