// An ATmega328P at 16 MHz, from one reset to the next: avr8js's core and peripherals, and what those leave out.

import * as avr from 'avr8js';

import { Pins } from './pins.js';
import { Twi } from './twi.js';
import { Watchdog } from './watchdog.js';

const HERTZ = 16e6;
const SRAM_START = 0x100;
const SRAM_BYTES = 2048;
const [SMCR, MCUSR, TIMSK2] = [0x53, 0x54, 0x70];
const [PORF, WDRF] = [0x01, 0x08];
const [CLI, SEI, SLEEP, JUMP_TO_SELF] = [0x94f8, 0x9478, 0x9588, 0xcfff];
/** How far the clocks go on in one step of a light sleep. */
const DOZING_CYCLES = 4;

export class Atmega {
  /** @type {'running' | 'dozing' | 'powered down' | 'stuck' | 'reset'} */
  state = 'running';
  /** @type {(() => void) | undefined} Starts the conversion that the ADC is waiting for. */
  conversion;
  /** @type {number[]} What the serial port has sent. */
  output = [];

  /** @type {avr.CPU} */
  cpu;

  #clock;
  #watchdog;
  /** A flag for each instruction that avr8js must not simply be given. */
  #special;
  /** @type {number} The time that the cycles do not count: that before this reset, and that of deep sleeps. */
  #uncounted;
  #limit = 0;

  /**
   * @param {Uint16Array} flash
   * @param {avr.EEPROMBackend} eeprom
   * @param {import('./pins.js').Wire[]} wires
   * @param {Atmega} [before] the chip as its watchdog has left it
   */
  constructor(flash, eeprom, wires, before) {
    const cpu = new avr.CPU(flash, SRAM_BYTES);
    const pause = () => void (this.#limit = 0);
    this.cpu = cpu;
    this.#uncounted = before?.nanos ?? 0;
    this.#special = Uint8Array.from(flash, (opcode) => Number([SEI, SLEEP, JUMP_TO_SELF].includes(opcode)));
    this.#clock = new avr.AVRClock(cpu, HERTZ);
    const ports = [avr.portBConfig, avr.portCConfig, avr.portDConfig].map((config) => new avr.AVRIOPort(cpu, config));
    for (const config of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) new avr.AVRTimer(cpu, config);
    new avr.AVREEPROM(cpu, eeprom);
    new avr.AVRSPI(cpu, avr.spiConfig, HERTZ);
    this.serial = new avr.AVRUSART(cpu, avr.usart0Config, HERTZ);
    this.serial.onByteTransmit = (byte) => this.output.push(byte);
    this.adc = new avr.AVRADC(cpu, avr.adcConfig);
    const convert = this.adc.onADCRead;
    this.adc.onADCRead = (input) => {
      this.conversion = () => convert(input);
      pause();
    };
    this.twi = new Twi(cpu, this.#clock, pause);
    this.pins = new Pins(cpu, this.#clock, ports, wires, pause);
    this.#watchdog = new Watchdog(cpu, () => this.nanos, pause);
    if (before) cpu.data.set(before.cpu.data.subarray(SRAM_START), SRAM_START);
    cpu.data[MCUSR] = before ? before.cpu.data[MCUSR] | WDRF : PORF;
  }

  /** @returns {number} */
  get nanos() {
    return this.#uncounted + this.#clock.timeNanos;
  }

  /** Whether nothing can ever make it go on. */
  get hasHalted() {
    return this.state === 'stuck' && !this.#watchdog.resets;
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
      else if (this.state === 'powered down' && this.cpu.nextInterrupt >= 0) this.state = 'dozing';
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
    if (opcode !== SEI && !cpu.interruptsEnabled) {
      this.state = 'stuck';
      return;
    }
    avr.avrInstruction(cpu);
    if (opcode === SLEEP && cpu.data[SMCR] & 1) {
      // Idle and ADC noise reduction leave the clocks running, and so does power-save for timer 2.
      const mode = (cpu.data[SMCR] >> 1) & 7;
      this.state = mode < 2 || (mode % 4 === 3 && cpu.data[TIMSK2]) ? 'dozing' : 'powered down';
    } else if (opcode !== SEI) {
      // The instruction after SEI comes before any interrupt, which is what makes a SLEEP there safe.
      cpu.tick();
    }
  }

  #doze() {
    const { cpu } = this;
    const { pc } = cpu;
    for (; cpu.cycles < this.#limit && cpu.pc === pc; cpu.cycles += DOZING_CYCLES) cpu.tick();
    if (cpu.pc !== pc) this.state = 'running';
  }
}
