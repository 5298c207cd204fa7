format: 1
name: max17061-8x10
description: MAX17061 at 12 V with 8 strings of 10 LEDs

ambient: 25C
logic-level: 3.3V               # what "high" means
bus-speed: 100kHz

chips:
  max17061:
    part: MAX17061
    supply: 12V
    # supply-min: 7V            # a range, for "blemu check"
    # supply-max: 21V
    inductor: 10uH
    inductor-resistance: 80mohm
    # inductor-rating: 2.5A     # for "blemu check"
    output-capacitor: 4uF
    ov-top: 2.21M               # the over-voltage divider, from the output to OV
    ov-bottom: 61.9k            # and from OV to ground
    pwmo-capacitor: 1uF         # sets how fast the duty follows PWMI
    vendor: 0                   # these two show in the id register
    revision: 0
    strings:
      count: 8                  # FB pins past this are tied to VCC
      leds: 10
      forward-voltage: 3.2V     # of one LED, at the rated current
      rated-current: 20mA
      # unused: [2, 7]
      # differences:
      #   3: {leds: 9, forward-voltage: 3.4V}
    pins:
      ISET: VCC                 # 25 mA; or a resistor, for 20 mA x 200k / R
      FSET: 464k                # DPWM at 200 Hz
      OSC: VCC                  # 1 MHz; open for 750 kHz, low for 500 kHz
      PWMI: low

host:                           # what programs under "blemu exec" see
  gpio: [PWMI]                  # GPIO lines, from 0
  pwm: [PWMI]                   # PWM channels, from 0
