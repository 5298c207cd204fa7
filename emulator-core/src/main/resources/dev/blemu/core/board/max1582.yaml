format: 1
name: max1582
description: MAX1582 at 3.6 V with 4 main and 2 subdisplay LEDs

ambient: 25C
logic-level: 3.3V               # what "high" means

chips:
  max1582:
    part: MAX1582
    supply: 3.6V
    # supply-min: 3V            # a range, for "blemu check"
    # supply-max: 4.2V
    inductor: 22uH
    inductor-resistance: 500mohm
    # inductor-rating: 500mA    # for "blemu check"
    output-capacitor: 100nF
    sense-resistor: 7.5ohm      # the LED current is min(CTRL / 10, 162 mV) / R
    comp-capacitor: 22nF        # sets soft-start, and filters PWM
    strings:
      leds: 4                   # string 1, the main display
      forward-voltage: 3.2V     # of one LED, at the rated current
      rated-current: 20mA
      differences:
        2: {leds: 2}            # string 2, the subdisplay
    pins:
      CTRL: 1.5V
      EN1: low                  # both low is shutdown
      EN2: low

host:                           # what programs under "blemu exec" see
  gpio: [CTRL, EN1, EN2]        # GPIO lines, from 0
  pwm: [CTRL]                   # PWM channels, from 0
