format: 1
name: max8596x
description: MAX8596X at 3.6 V with 4 LEDs, derated above 42 °C

ambient: 25C
logic-level: 3.3V               # what "high" means

chips:
  max8596x:
    part: MAX8596X
    supply: 3.6V
    # supply-min: 3V            # a range, for "blemu check"
    # supply-max: 4.2V
    inductor: 22uH
    inductor-resistance: 500mohm
    # inductor-rating: 500mA    # for "blemu check"
    output-capacitor: 100nF
    sense-resistor: 13ohm       # the LED current is min(CTRL / 5, 345 mV) / R
    comp-capacitor: 100nF       # sets soft-start, and filters PWM
    strings:
      leds: 4
      forward-voltage: 3.2V     # of one LED, at the rated current
      rated-current: 20mA
    pins:
      CTRL: low                 # low is shutdown

host:                           # what programs under "blemu exec" see
  gpio: [CTRL]                  # GPIO lines, from 0
  pwm: [CTRL]                   # PWM channels, from 0
