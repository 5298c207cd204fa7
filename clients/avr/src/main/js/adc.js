// avr8js's ADC, with what it leaves out: the flag that a write clears, free running, and the start by a sleep.

import { AVRADC, adcConfig } from 'avr8js';

const { ADCSRA, ADCSRB } = adcConfig;
const [ADEN, ADSC, ADATE, ADIF] = [0x80, 0x40, 0x20, 0x10];
const TRIGGER = 0x07;
const INTERRUPT = { address: adcConfig.adcInterrupt, flagRegister: ADCSRA, flagMask: ADIF, enableRegister: ADCSRA, enableMask: 0x08 };

export class Adc {
  #cpu;
  #unit;
  /** @type {(() => void) | undefined} The conversion that waits to hear its input from the bench. */
  #waiting;

  /**
   * @param {import('avr8js').CPU} cpu
   * @param {() => void} pause stops the CPU, so that `proceed` is called
   * @param {(what: string) => void} lacks hears of a feature that is missing
   */
  constructor(cpu, pause, lacks) {
    const unit = new AVRADC(cpu, adcConfig);
    const { data } = cpu;
    this.#cpu = cpu;
    this.#unit = unit;
    const convert = unit.onADCRead;
    unit.onADCRead = (input) => {
      this.#waiting = () => convert(input);
      pause();
    };
    const complete = unit.completeADCRead.bind(unit);
    unit.completeADCRead = (value) => {
      complete(value);
      if (data[ADCSRA] & ADATE && !(data[ADCSRB] & TRIGGER)) this.start();
    };
    const write = cpu.writeHooks[ADCSRA];
    cpu.writeHooks[ADCSRA] = (value, old, address, mask) => {
      if (value & ADIF) cpu.clearInterrupt(INTERRUPT);
      if (value & ADATE && data[ADCSRB] & TRIGGER) lacks("the ADC's triggers");
      write((value & ~ADIF) | (data[ADCSRA] & (ADIF | (value & ADEN ? ADSC : 0))), old, address, mask);
      return true;
    };
  }

  /** The volts at A0 and up. */
  get inputs() {
    return this.#unit.channelValues;
  }

  /** Starts a conversion, if the ADC is on and has none under way. */
  start() {
    const setting = this.#cpu.data[ADCSRA];
    if (setting & ADEN) this.#cpu.writeData(ADCSRA, (setting | ADSC) & ~ADIF);
  }

  /** `inputs` are up to date. */
  proceed() {
    this.#waiting?.();
    this.#waiting = undefined;
  }
}
