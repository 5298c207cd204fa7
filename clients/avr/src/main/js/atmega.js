// An ATmega328P at 16 MHz, from one reset to the next: avr8js's core and peripherals, and what those leave out.

import * as avr from 'avr8js';

import { Adc } from './adc.js';
import { guard, missing } from './guards.js';
import { Pins } from './pins.js';
import { Serial } from './serial.js';
import { Twi } from './twi.js';
import { Watchdog } from './watchdog.js';

const HERTZ = 16e6;
const SRAM_START = 0x100;
const SRAM_BYTES = 2048;
const [SMCR, MCUSR, TIMSK2] = [0x53, 0x54, 0x70];
const [PORF, WDRF] = [0x01, 0x08];
const [CLI, SEI, SLEEP, JUMP_TO_SELF, ERASED] = [0x94f8, 0x9478, 0x9588, 0xcfff, 0xffff];
/** How far the clocks go on in one step of a light sleep. */
const DOZING_CYCLES = 4;

export class Atmega {
  /** @type {'running' | 'dozing' | 'powered down' | 'stuck' | 'reset' | 'crashed'} */
  state = 'running';
  

  /** @type {avr.CPU} */
  cpu;

  #clock;
  #watchdog;
  /** A flag for each instruction that avr8js must not simply be given. */
  #special;
  /** @type {number} The time that the cycles do not count: that before this reset, and that of deep sleeps. */
  #uncounted;
  #limit = 0;
  #note;

  /**
   * @param {Uint16Array} flash
   * @param {avr.EEPROMBackend} eeprom
   * @param {import('./pins.js').Wire[]} wires
   * @param {number[]} input what the serial port has yet to receive
   * @param {(text: string) => void} note tells the user something
   * @param {Atmega} [before] the chip as its watchdog has left it
   */
  constructor(flash, eeprom, wires, input, note, before) {
    const cpu = new avr.CPU(flash, SRAM_BYTES);
    const pause = () => void (this.#limit = 0);
    this.cpu = cpu;
    this.#note = note;
    this.#uncounted = before?.nanos ?? 0;
    this.#special = Uint8Array.from(flash, (opcode, at) => Number(at === 0 || [SEI, SLEEP, JUMP_TO_SELF, ERASED].includes(opcode)));
    this.#clock = new avr.AVRClock(cpu, HERTZ);
    const ports = [avr.portBConfig, avr.portCConfig, avr.portDConfig].map((config) => new avr.AVRIOPort(cpu, config));
    for (const config of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) new avr.AVRTimer(cpu, config);
    new avr.AVREEPROM(cpu, eeprom);
    new avr.AVRSPI(cpu, avr.spiConfig, HERTZ);
    this.serial = new Serial(cpu, input);
    this.adc = new Adc(cpu, pause, (feature) => note(missing(feature)));
    this.twi = new Twi(cpu, this.#clock, pause);
    this.pins = new Pins(cpu, this.#clock, ports, wires, pause, note);
    this.#watchdog = new Watchdog(cpu, () => this.nanos, pause);
    guard(cpu, note);
    if (before) cpu.data.set(before.cpu.data.subarray(SRAM_START), SRAM_START);
    cpu.data[MCUSR] = before ? before.cpu.data[MCUSR] | WDRF : PORF;
  }

  /** @returns {number} */
  get nanos() {
    return this.#uncounted + this.#clock.timeNanos;
  }

  /** Whether nothing can ever make it go on. */
  get hasHalted() {
    return this.state === 'crashed' || (this.state === 'stuck' && !this.#watchdog.resets);
  }

  /** What it has passed to `exit`, if it has halted in avr-libc's `_exit`, which is linked last; and else 0. */
  get exitStatus() {
    const { progMem, pc, data } = this.cpu;
    const last = progMem.findLastIndex((opcode, at) => opcode === JUMP_TO_SELF && progMem[at - 1] === CLI);
    return pc === last ? data[24] : 0;
  }

  /** @param {number} time */
  cyclesUntil(time) {
    return Math.ceil(((time - this.nanos) * this.#clock.frequency) / 1e9);
  }

  /**
   * Runs up to a time, or until a peripheral needs the bench.
   * @param {number} time
   */
  runUntil(time) {
    const end = Math.min(time, this.#watchdog.deadline);
    this.#limit = this.cpu.cycles + Math.max(1, this.cyclesUntil(end));
    while (this.cpu.cycles < this.#limit && !this.hasHalted) {
      if (this.state === 'running') this.#execute();
      else if (this.state === 'dozing') this.#doze();
      else if (this.state === 'powered down' && this.cpu.nextInterrupt >= 0) this.#enter('dozing');
      else {
        this.#uncounted += Math.max(0, end - this.nanos);
        break;
      }
    }
    if (this.#watchdog.check()) this.state = 'reset';
  }

  #execute() {
    const { cpu } = this;
    const special = this.#special;
    const instruction = avr.avrInstruction;
    while (cpu.cycles < this.#limit && !special[cpu.pc]) {
      instruction(cpu);
      cpu.tick();
    }
    if (cpu.cycles < this.#limit) this.#executeSpecial();
  }

  #executeSpecial() {
    const { cpu } = this;
    const opcode = cpu.progMem[cpu.pc];
    const sleeps = opcode === SLEEP && (cpu.data[SMCR] & 1) !== 0;
    if (opcode === ERASED) {
      this.#note(`the firmware has jumped to 0x${(2 * cpu.pc).toString(16)}, where the flash is empty`);
      this.state = 'crashed';
      return;
    }
    if (cpu.pc === 0 && cpu.cycles > 0) {
      this.#note('the firmware has started again with no reset, as after an interrupt with no handler, a null pointer or a stack overflow');
    }
    if ((sleeps || opcode === JUMP_TO_SELF) && !cpu.interruptsEnabled) {
      this.state = 'stuck';
      this.pins.setClocksStopped(sleeps && this.#isDeepSleep());
      return;
    }
    avr.avrInstruction(cpu);
    if (sleeps) {
      this.#enter(this.#isDeepSleep() ? 'powered down' : 'dozing');
      if (((cpu.data[SMCR] >> 1) & 7) === 1) this.adc.start();
    } else if (opcode !== SEI) {
      // The instruction after SEI comes before any interrupt, which is what makes a SLEEP there safe.
      cpu.tick();
    }
  }

  /** Idle and ADC noise reduction leave the clocks running, and so does power-save for timer 2. */
  #isDeepSleep() {
    const mode = (this.cpu.data[SMCR] >> 1) & 7;
    return mode >= 2 && !(mode % 4 === 3 && this.cpu.data[TIMSK2]);
  }

  /** @param {'dozing' | 'powered down'} sleep */
  #enter(sleep) {
    this.state = sleep;
    this.pins.setClocksStopped(sleep === 'powered down');
  }

  #doze() {
    const { cpu } = this;
    const { pc } = cpu;
    for (; cpu.cycles < this.#limit && cpu.pc === pc; cpu.cycles += DOZING_CYCLES) cpu.tick();
    if (cpu.pc !== pc) this.state = 'running';
  }
}
