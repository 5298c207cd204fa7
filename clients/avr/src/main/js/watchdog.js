// The watchdog. It has an oscillator of its own, and so counts time and not cycles, which stop in a deep sleep.

const WDTCSR = 0x60;
const [WDIF, WDIE, WDP3, WDCE, WDE, WDP210] = [0x80, 0x40, 0x20, 0x10, 0x08, 0x07];
const PROTECTED = WDP3 | WDE | WDP210;
const INTERRUPT = { address: 0x0c, flagRegister: WDTCSR, flagMask: WDIF, enableRegister: WDTCSR, enableMask: WDIE };
/** 2048 periods at 128 kHz. */
const SHORTEST_NANOS = 16e6;

export class Watchdog {
  deadline = Infinity;
  #cpu;
  #now;
  #unlockedUntil = -1;

  /**
   * @param {import('avr8js').CPU} cpu
   * @param {() => number} now
   * @param {() => void} pause makes the CPU look at `deadline` again
   */
  constructor(cpu, now, pause) {
    this.#cpu = cpu;
    this.#now = now;
    cpu.onWatchdogReset = () => this.#restart();
    cpu.writeHooks[WDTCSR] = (value, old) => {
      const kept = (cpu.cycles <= this.#unlockedUntil ? 0 : old & PROTECTED) | (old & WDIF);
      const taken = cpu.cycles <= this.#unlockedUntil ? PROTECTED | WDIE : WDE | WDIE;
      this.#unlockedUntil = value & WDCE && value & WDE ? cpu.cycles + 4 : -1;
      cpu.data[WDTCSR] = kept | (value & taken);
      cpu.clearInterruptByFlag(INTERRUPT, value);
      cpu.updateInterruptEnable(INTERRUPT, value);
      if ((old ^ cpu.data[WDTCSR]) & PROTECTED || this.deadline === Infinity || !(value & (WDE | WDIE))) this.#restart();
      pause();
      return true;
    };
  }

  /** Whether it will reset the chip when its time is up. */
  get resets() {
    return (this.#cpu.data[WDTCSR] & WDE) !== 0;
  }

  /** Acts if its time is up, and says whether that resets the chip. */
  check() {
    const cpu = this.#cpu;
    if (this.#now() < this.deadline) return false;
    if (!(cpu.data[WDTCSR] & WDIE)) return this.resets;
    cpu.setInterruptFlag(INTERRUPT);
    if (this.resets) cpu.data[WDTCSR] &= ~WDIE;
    this.#restart();
    return false;
  }

  #restart() {
    const setting = this.#cpu.data[WDTCSR];
    const period = SHORTEST_NANOS * 2 ** (((setting & WDP3) >> 2) | (setting & WDP210));
    this.deadline = setting & (WDE | WDIE) ? this.#now() + period : Infinity;
  }
}
