// Registers whose effect avr8js lacks. The user hears of it when the firmware relies on one.

export const PRR = 0x64;

/** The bit of PRR that turns each unit off, and the registers that it then ignores. */
const UNITS = [
  { name: 'the ADC', bit: 0x01, registers: [0x7a] },
  { name: 'the serial port', bit: 0x02, registers: [0xc1, 0xc6] },
  { name: 'timer 1', bit: 0x08, registers: [0x80, 0x81, 0x88, 0x8a] },
  { name: 'timer 0', bit: 0x20, registers: [0x44, 0x45, 0x47, 0x48] },
  { name: 'timer 2', bit: 0x40, registers: [0xb0, 0xb1, 0xb3, 0xb4] },
  { name: 'the TWI unit', bit: 0x80, registers: [0xbb, 0xbc] },
];

/** The bits that turn a missing feature on. */
const MISSING = [
  { name: "timer 1's input capture", register: 0x6f, mask: 0x20 },
  { name: 'the analog comparator', register: 0x50, mask: 0x0c },
  { name: "the TWI unit's target mode", register: 0xba, mask: 0xff },
];

/** @param {string} feature */
export const missing = (feature) => `the firmware uses ${feature}, which blemu does not have`;

/**
 * It comes after the peripherals, whose hooks it wraps.
 * @param {import('avr8js').CPU} cpu
 * @param {(text: string) => void} note
 */
export function guard(cpu, note) {
  /**
   * @param {number} address
   * @param {(value: number) => boolean} ignores
   */
  const beforeWrite = (address, ignores) => {
    const hook = cpu.writeHooks[address];
    cpu.writeHooks[address] = (value, old, at, mask) => ignores(value) || hook?.(value, old, at, mask);
  };
  for (const { name, bit, registers } of UNITS) {
    for (const address of registers) {
      beforeWrite(address, (value) => {
        const isOff = (cpu.data[PRR] & bit) !== 0;
        if (isOff && value !== 0) note(`the firmware writes to ${name} while PRR has turned it off, which has no effect`);
        return isOff;
      });
    }
  }
  for (const { name, register, mask } of MISSING) {
    beforeWrite(register, (value) => {
      if (value & mask) note(missing(name));
      return false;
    });
  }
}
