// The pins, by an Arduino Uno's names, and what they are wired to.

import { PRR } from './guards.js';
import { TIMER_REGISTERS, isPoweredOff, timerDrive } from './pwm.js';
import { TWCR, TWEN } from './twi.js';

/** Assumed, as for a GPIO line: a threshold that suits 1.8 V logic as well as 3.3 V. */
const HIGH_VOLTS = 1;
/** Firmware sets a timer's registers one after another, and the waves in between are not meant. */
const SETTLING_CYCLES = 64;

/** @typedef {{ pin: string, signal: string, direction: string }} Wire `direction` is as the bench's chip sees it */

export class Pins {
  #cpu;
  #clock;
  #wires;
  #isSettling = false;
  #clocksStopped = false;
  #look;
  #note;
  /** @type {Map<string, string>} What the bench has been told of each signal that the firmware has driven. */
  told = new Map();

  /**
   * @param {import('avr8js').CPU} cpu
   * @param {import('avr8js').AVRClock} clock
   * @param {import('avr8js').AVRIOPort[]} ports B, C and D
   * @param {Wire[]} wires
   * @param {() => void} pause stops the CPU, so that `changes` are taken
   * @param {(text: string) => void} note tells the user something
   */
  constructor(cpu, clock, ports, wires, pause, note) {
    this.#note = note;
    this.#cpu = cpu;
    this.#clock = clock;
    this.#wires = wires.map((wire) => {
      const number = Number(wire.pin.slice(1));
      const port = ports[wire.pin.startsWith('A') ? 1 : number < 8 ? 2 : 0];
      return { ...wire, port, bit: number % 8 };
    });
    const look = () => Object.keys(this.#changes()).length > 0 && pause();
    for (const port of ports) {
      const { PIN, DDR, PORT } = port.portConfig;
      const free = [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => !this.#wires.some((wire) => wire.port === port && wire.bit === bit));
      for (const address of [PIN, DDR, PORT]) {
        this.#afterWrite(address, () => {
          // A pin that is wired to nothing follows its pull-up.
          for (const bit of free) port.setPin(bit, ((cpu.data[PORT] >> bit) & 1) !== 0);
          look();
        });
      }
    }
    this.#look = look;
    for (const address of [TWCR, PRR]) this.#afterWrite(address, look);
    const settled = () => {
      this.#isSettling = false;
      look();
    };
    for (const address of TIMER_REGISTERS) {
      this.#afterWrite(address, () => {
        if (!this.#isSettling) cpu.addClockEvent(settled, SETTLING_CYCLES);
        this.#isSettling = true;
      });
    }
  }

  /** @param {boolean} stopped whether a deep sleep has stopped the timers */
  setClocksStopped(stopped) {
    this.#clocksStopped = stopped;
    this.#look();
  }

  /** The signals whose drive has changed since the last call. */
  takeChanges() {
    const changes = this.#changes();
    for (const [signal, drive] of Object.entries(changes)) this.told.set(signal, drive);
    return changes;
  }

  /**
   * @param {Map<string, number>} volts by signal
   * @param {number[]} analog gets the volts at A0 and up
   */
  sense(volts, analog) {
    for (const { pin, signal, port, bit } of this.#wires) {
      const level = volts.get(signal) ?? 0;
      port.setPin(bit, level >= HIGH_VOLTS);
      if (pin.startsWith('A')) analog[bit] = level;
    }
  }

  #changes() {
    /** @type {Record<string, string>} */
    const changes = {};
    const { data } = this.#cpu;
    for (const { pin, signal, direction, port, bit } of this.#wires) {
      const isOutput = (data[port.portConfig.DDR] >> bit) & 1;
      const level = (data[port.portConfig.PORT] >> bit) & 1 ? 'high' : 'low';
      const before = this.told.get(signal);
      let drive = before;
      if (direction === 'open-drain') {
        drive = isOutput && level === 'low' && !(/A[45]/.test(pin) && data[TWCR] & TWEN) ? 'low' : before && 'open';
      } else if (direction === 'input' && isOutput) {
        const wave = timerDrive(this.#cpu, this.#clock.frequency, pin);
        drive = this.#isSettling && wave ? before : (wave ?? level);
        if (wave?.startsWith('pwm') && (this.#clocksStopped || isPoweredOff(this.#cpu, pin))) {
          this.#note(`a sleep or PRR has stopped the PWM on ${pin}; blemu holds the pin low, and a real one stays at whichever level it had`);
          drive = 'low';
        }
      } else if (direction === 'input') {
        // Until it is first an output, a pin leaves its signal as the board has it.
        drive = before && (level === 'high' ? level : 'open');
      }
      if (drive && drive !== before) changes[signal] = drive;
    }
    return changes;
  }

  /**
   * @param {number} address
   * @param {() => void} action
   */
  #afterWrite(address, action) {
    const cpu = this.#cpu;
    const hook = cpu.writeHooks[address];
    cpu.writeHooks[address] = (value, old, at, mask) => {
      if (!hook?.(value, old, at, mask)) cpu.data[address] = value;
      action();
      return true;
    };
  }
}
