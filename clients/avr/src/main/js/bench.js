// The connection to the bench. Times that go in and out here are the firmware's, in nanoseconds from its power-on.

import { LineSocket } from './lines.js';

/** With this cue, the script is watching the bench, and moves it in our place. */
const EVERY_STEP = -1;

/** A request that the server has refused. */
export class Refusal extends Error {}

export class Bench {
  #socket;
  #control;
  #watched;
  #cue = Infinity;
  /** The bench's time less the firmware's. */
  #offset = 0;
  #now = 0;
  #next = 0;
  /** The level of each signal that is watched. */
  values = /** @type {Map<string, number>} */ (new Map());

  /**
   * @param {LineSocket} socket
   * @param {import('./control.js').Control} control
   * @param {string[]} watched
   */
  constructor(socket, control, watched) {
    this.#socket = socket;
    this.#control = control;
    this.#watched = watched;
  }

  /**
   * @param {string[]} settings the server's address, the bench, the token, the clock, and the script's first cue
   * @param {import('./control.js').Control} control
   * @param {string[]} watched
   */
  static async connect([address, name, token, clock, cue], control, watched) {
    const [, host, port] = /^\[?(.*?)\]?:(\d+)$/.exec(address) ?? [];
    const bench = new Bench(await LineSocket.connect({ host, port: Number(port), noDelay: true }), control, watched);
    if (token) await bench.#call('hello', { token });
    await bench.#call('bench.use', { bench: name });
    await bench.exchange(0, {});
    bench.#offset = bench.#now;
    bench.#cue = clock === 'manual' ? Number(cue) : Infinity;
    return bench;
  }

  /** No watched pin changes by itself before this. */
  get nextChange() {
    return this.#next - this.#offset;
  }

  /** When the script next has something to do. */
  get cue() {
    return this.#cue === EVERY_STEP ? Infinity : this.#cue - this.#offset;
  }

  /**
   * Lets the script do all that is due by a time.
   * @param {number} time
   */
  async playScript(time) {
    while (this.#cue === EVERY_STEP ? this.#now < this.#onBench(time) : this.#cue <= this.#onBench(time)) {
      if (this.#cue !== EVERY_STEP) await this.exchange(this.cue, {});
      this.#cue = await this.#control.cue(this.#cue === EVERY_STEP ? this.#onBench(time) : this.#now);
      await this.exchange(-Infinity, {});
    }
  }

  /**
   * Moves the bench to a time, sets inputs there, and brings `values` up to date.
   * @param {number} time
   * @param {Record<string, string>} set
   */
  async exchange(time, set) {
    const { changed, next } = await this.#call('signal.exchange', { at: `${this.#onBench(time)}ns`, set, watch: this.#watched });
    for (const [name, value] of Object.entries(changed)) this.values.set(name, value);
    this.#next = next ?? Infinity;
  }

  /**
   * One step of a transfer, which begins at a time.
   * @param {string} method
   * @param {object} params
   * @param {number} time
   * @returns {Promise<{ status: string, value: number, end: number }>}
   */
  async step(method, params, time) {
    const { status, value, nanos } = await this.#call(method, { ...params, at: `${this.#onBench(time)}ns` });
    return { status, value, end: nanos - this.#offset };
  }

  /** @param {number} time */
  #onBench(time) {
    return Math.max(0, Math.round(time + this.#offset));
  }

  /**
   * A reset or a restore turns the bench's clock back, and must not turn the firmware's.
   * @param {string} method
   * @param {object} params
   */
  async #call(method, params) {
    this.#socket.write(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }));
    const { result, error } = JSON.parse(await this.#socket.read());
    if (error) throw new Refusal(error.message);
    this.#offset += Math.min(0, (result.nanos ?? this.#now) - this.#now);
    this.#now = result.nanos ?? this.#now;
    return result;
  }
}
