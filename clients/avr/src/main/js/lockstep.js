// Keeps the firmware and the bench in step. The firmware runs ahead, but never past a moment at which one of its inputs could change.

import { setTimeout } from 'node:timers/promises';

import { Refusal } from './bench.js';

/** On a busy bench, an input reaches the firmware up to this late. */
const SHORTEST_SLICE = 100e3;
/** Another client may change the bench at any time. */
const LONGEST_SLICE = 10e6;
const REALTIME_SLICE = 1e6;
/** The script waits for the end of a transfer, unless that has stalled for this long. */
const PATIENCE = 50e6;

export class Lockstep {
  #bench;
  #control;
  #powerUp;
  #startedAt;
  #chip;
  #lastStep = 0;

  /**
   * @param {import('./bench.js').Bench} bench
   * @param {import('./control.js').Control} control
   * @param {(before?: import('./atmega.js').Atmega) => import('./atmega.js').Atmega} powerUp
   * @param {boolean} isRealtime
   */
  constructor(bench, control, powerUp, isRealtime) {
    this.#bench = bench;
    this.#control = control;
    this.#powerUp = powerUp;
    this.#startedAt = isRealtime ? performance.now() : undefined;
    this.#chip = powerUp();
  }

  /** Runs until the firmware halts, and gives the chip as it is then. */
  async run() {
    for (let horizon = 0; !this.#chip.hasHalted; ) {
      const chip = this.#chip;
      chip.pins.sense(this.#bench.values, chip.adc.inputs);
      chip.adc.proceed();
      chip.serial.listen();
      if (chip.nanos >= horizon) horizon = this.#horizon();
      chip.runUntil(horizon);
      if (chip.serial.output.length > 0) process.stdout.write(Uint8Array.from(chip.serial.output.splice(0)));
      if (await this.#catchUp(chip.nanos >= horizon)) horizon = 0;
    }
    return this.#chip;
  }

  #mayCue() {
    const { twi, nanos } = this.#chip;
    return nanos - this.#lastStep > PATIENCE || (!twi.holdsBus && twi.steps.length === 0);
  }

  #horizon() {
    const now = this.#chip.nanos;
    if (this.#startedAt !== undefined) return now + REALTIME_SLICE;
    return Math.min(Math.max(this.#bench.nextChange, now + SHORTEST_SLICE), now + LONGEST_SLICE, this.#mayCue() ? this.#bench.cue : Infinity);
  }

  /**
   * Brings the bench to where the firmware is, and says whether it has heard the bench's latest.
   * @param {boolean} isDue
   */
  async #catchUp(isDue) {
    const { twi, pins, nanos, state } = this.#chip;
    if (this.#startedAt !== undefined && this.#startedAt + nanos / 1e6 > performance.now()) await setTimeout(1);
    if (state === 'reset') twi.switchOff();
    const steps = twi.steps.splice(0);
    const begins = steps.length > 0 && nanos - this.#lastStep > PATIENCE;
    if (steps.length === 0 ? this.#mayCue() : begins) await this.#bench.playScript(nanos);
    if (state === 'reset') {
      this.#chip = this.#powerUp(this.#chip);
      this.#chip.pins.told = pins.told;
    }
    const inputs = this.#chip.pins.takeChanges();
    const speed = this.#bench.values.get('bus-speed') ?? 0;
    if (steps.length > 0 && twi.holdsBus && Math.abs(twi.hertz - speed) > 1) inputs['bus-speed'] = `${twi.hertz.toFixed(3)}Hz`;
    const exchanges = isDue || steps.length === 0 || Object.keys(inputs).length > 0;
    if (exchanges) await this.#exchange(nanos, inputs);
    for (const step of steps) await this.#take(step, nanos);
    // The transfer may have changed what the bench does next.
    if (steps.length > 0 && !twi.holdsBus) await this.#exchange(nanos, {});
    return exchanges || !twi.holdsBus;
  }

  /**
   * @param {number} time
   * @param {Record<string, string>} inputs
   */
  async #exchange(time, inputs) {
    try {
      await this.#bench.exchange(time, inputs);
    } catch (error) {
      if (!(error instanceof Refusal) || Object.keys(inputs).length === 0) throw error;
      if (Object.keys(inputs).length === 1) this.#control.note(`the firmware drives ${Object.keys(inputs)[0]} in a way that the bench ignores (${error.message})`);
      for (const each of Object.keys(inputs).length > 1 ? Object.entries(inputs) : []) await this.#exchange(time, Object.fromEntries([each]));
      await this.#bench.exchange(time, {});
    }
  }

  /**
   * @param {import('./twi.js').Step} step
   * @param {number} time
   */
  async #take({ method, params, bits, finish }, time) {
    const chip = this.#chip;
    const usualEnd = time + (bits * 1e9) / chip.twi.hertz;
    // Another client's reset ends the transfer, and no target answers after that.
    const { status, value, end } = await this.#bench.step(method, params, time).catch((error) => {
      if (error instanceof Refusal) return { status: 'data-nack', value: 0xff, end: usualEnd };
      throw error;
    });
    chip.cpu.addClockEvent(() => finish(status, value), chip.cyclesUntil(this.#startedAt === undefined ? end : usualEnd));
    this.#lastStep = time;
  }
}
