// Run, pause and step. A manual bench moves only when told to, so running it is the page asking for time to pass.

import { byId, find, setText } from './dom.js';
import { seconds } from './format.js';

/** After a stall, or a spell in a hidden tab, the bench carries on rather than leaping ahead. */
const MAX_STRIDE_MS = 250;

const speed = find('#speed', HTMLSelectElement);
const stepSize = find('#step-size', HTMLSelectElement);

export class Clock {
  /** @type {number | undefined} the wall time that the bench has been run up to; none while paused */
  #ranTo;

  /**
   * @param {Description} bench
   * @param {Act} act
   */
  constructor(bench, act) {
    const isManual = bench.clock === 'manual';
    const [run, step] = [byId('run'), byId('step')];
    byId('manual').hidden = !isManual;
    byId('clock-kind').textContent = bench.clock;
    run.onclick = () => this.#setRunning(this.#ranTo === undefined);
    step.onclick = () => {
      this.pause();
      return act('clock.advance', { by: stepSize.value });
    };
    document.onkeydown = ({ key, target, ctrlKey, metaKey, altKey }) => {
      const isTyping = target instanceof Element && target.matches('input:not([type=range]), select, dialog *');
      if (!isManual || isTyping || ctrlKey || metaKey || altKey) return;
      if (key.toLowerCase() === 'r') run.click();
      if (key.toLowerCase() === 's') step.click();
    };
    this.pause();
  }

  /** The bench time that has come due since the last call, in nanoseconds. */
  takeDue() {
    if (this.#ranTo === undefined) return 0;
    const before = this.#ranTo;
    this.#ranTo = performance.now();
    return Math.round(Math.min(this.#ranTo - before, MAX_STRIDE_MS) * 1e6 * Number(speed.value));
  }

  pause() {
    this.#setRunning(false);
  }

  /** @param {Status} status */
  show({ nanos }) {
    setText(byId('time'), `${seconds(nanos)} s`);
  }

  /** @param {boolean} running */
  #setRunning(running) {
    this.#ranTo = running ? performance.now() : undefined;
    byId('run').textContent = running ? 'Pause' : 'Run';
  }
}
