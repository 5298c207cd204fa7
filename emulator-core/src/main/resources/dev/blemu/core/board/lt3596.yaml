format: 1
name: lt3596
description: LT3596 at 48 V with 3 strings of 8 LEDs at 100 mA

ambient: 25C
logic-level: 3.3V               # what "high" means

chips:
  lt3596:
    part: LT3596
    supply: 48V
    # supply-min: 42V           # a range, for "blemu check"
    # supply-max: 54V
    inductor: 100uH
    inductor-resistance: 300mohm
    # inductor-rating: 1A       # for "blemu check"
    output-capacitor: 4.7uF
    fb-top: 100k                # VOUT(MAX) is 1.21 V x (1 + top / bottom): 32 V
    fb-bottom: 3.93k
    fault-pull-up: 3.3V
    # A divider sets its pin while that pin is "open":
    # en-top: 270k              # from VIN; with en-bottom, the lockout and its hysteresis
    # en-bottom: 11k
    # tset-top: 90.9k           # from VREF; these two derate at 100 °C
    # tset-bottom: 49.9k
    # ctrlm-top: 20k            # from VREF, over an NTC
    # ctrlm-ntc: 100k
    strings:
      count: 3
      leds: 8
      forward-voltage: 3.2V     # of one LED, at the rated current
      rated-current: 100mA
    pins:
      EN: low
      PWM1: high
      PWM2: high
      PWM3: high
      CTRL1: VREF
      CTRL2: VREF
      CTRL3: VREF
      CTRLM: VREF
      TSET: VREF
      ISET1: 20k                # 2000 V / R: 100 mA
      ISET2: 20k
      ISET3: 20k
      RT: 33.2k                 # 1 MHz
      SYNC: low
      BIAS: 5V

host:                           # what programs under "blemu exec" see
  gpio: [EN, PWM1, PWM2, PWM3, FAULT] # GPIO lines, from 0
  pwm: [PWM1, PWM2, PWM3]       # PWM channels, from 0
