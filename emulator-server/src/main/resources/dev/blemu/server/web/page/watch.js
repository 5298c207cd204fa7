// One bench on show. The page asks for each frame after drawing the last, so a slow page only asks less often.

import { Clock } from './clock.js';
import { faultsView } from './faults.js';
import { bare } from './format.js';
import { Log } from './log.js';
import { panelView } from './panel.js';
import { pinsView } from './pins.js';
import { registersView } from './registers.js';
import { Scope } from './scope.js';

/** @import { Rpc } from './rpc.js' */

const FRAME_MS = 50;

export class Watch {
  #rpc;
  #views;
  #clock;
  #log;
  #scope;
  #stopped = false;

  /**
   * @param {Rpc} rpc with the bench selected
   * @param {Act} act
   * @param {Description} described
   * @param {Sweep} sweep the first
   */
  constructor(rpc, act, described, sweep) {
    const bench = { ...described, signals: described.signals.filter((signal) => isFitted(signal, described)) };
    this.name = bench.bench;
    this.#rpc = rpc;
    this.#views = [panelView(bench), registersView(bench, act), pinsView(bench, act), faultsView(bench, act)];
    this.#clock = new Clock(bench, act);
    this.#log = new Log(bench, sweep.status.warnings);
    this.#scope = new Scope(bench, sweep.signals);
    this.#scope.take(sweep);
    this.#draw(sweep.status);
  }

  /** @param {BenchEvent | { type: 'deleted' }} event */
  hear(event) {
    // The next request fails, and says that the bench has gone.
    if (this.#stopped || event.type === 'deleted') return;
    this.#log.hear(event);
    if (event.type !== 'missed') this.#scope.hear(event);
  }

  /** Follows the bench until it is stopped, or a request fails. */
  async follow() {
    while (!this.#stopped) {
      const due = this.#clock.takeDue();
      const [, sweep] = await Promise.all([
        due > 0 && this.#rpc.call('clock.advance', { by: `${due}ns` }),
        this.#rpc.call('scope.read', { since: this.#scope.next }),
      ]);
      if (this.#stopped) return;
      this.#scope.take(sweep);
      if (this.#scope.wantsStartUp(sweep)) this.#scope.takeStartUp(await this.#rpc.call('scope.startUp'));
      if (this.#stopped) return;
      this.#draw(sweep.status);
      await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
    }
  }

  pause() {
    this.#clock.pause();
  }

  /** The last picture stays. */
  stop() {
    this.#stopped = true;
  }

  close() {
    this.stop();
    this.#scope.close();
  }

  /** @param {Status} status */
  #draw(status) {
    this.#views.forEach((view) => view(status));
    this.#clock.show(status);
    this.#scope.draw();
    this.#log.draw();
  }
}

/**
 * A chip has probes for all its channels, also those that the board leaves unused.
 * @param {Signal} signal
 * @param {Description} bench
 */
function isFitted({ name, chip }, { chips }) {
  const number = /^string(\d+)\./.exec(bare(name))?.[1];
  return !number || chips.some((each) => each.name === chip && each.strings.some(({ string }) => string === Number(number)));
}
