format: 1
name: max1578
description: MAX1578 at 3.6 V with 6 LEDs and TFT bias rails

ambient: 25C
logic-level: 3.3V               # what "high" means

chips:
  max1578:
    part: MAX1578
    supply: 3.6V
    # supply-min: 3V            # a range, for "blemu check"
    # supply-max: 4.2V
    inductor: 22uH
    inductor-resistance: 500mohm
    # inductor-rating: 500mA    # for "blemu check"
    output-capacitor: 100nF
    sense-resistor: 13.3ohm     # the LED current is min(CTRL / 5, 330 mV) / R
    comp-capacitor: 100nF       # sets soft-start, and filters PWM
    strings:
      leds: 6
      forward-voltage: 3.2V     # of one LED, at the rated current
      rated-current: 20mA
    pins:
      CTRL: low                 # low is shutdown
      ONBIAS: low               # high turns on MAIN, POS and NEG

host:                           # what programs under "blemu exec" see
  gpio: [CTRL, ONBIAS]          # GPIO lines, from 0
  pwm: [CTRL]                   # PWM channels, from 0
