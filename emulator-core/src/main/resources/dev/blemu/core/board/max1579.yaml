format: 1
name: max1579
description: MAX1579 at 3.6 V with 6 LEDs, derated above 42 °C, and TFT bias rails

ambient: 25C
logic-level: 3.3V               # what "high" means

chips:
  max1579:
    part: MAX1579
    supply: 3.6V
    # supply-min: 3V            # a range, for "blemu check"
    # supply-max: 4.2V
    inductor: 22uH
    inductor-resistance: 500mohm
    # inductor-rating: 500mA    # for "blemu check"
    output-capacitor: 100nF
    sense-resistor: 13.3ohm     # the LED current is min(CTRL / 5, 340 mV) / R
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
