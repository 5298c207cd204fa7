// The scope: keeps the samples that the server sends, and chooses what the lanes show.

import { byId, find, setPressed } from './dom.js';
import { bare } from './format.js';
import { Lanes } from './lanes.js';

/** @import { Marker, Picture } from './lanes.js' */

const MAX_SAMPLES = 40_000;
const MAX_MARKERS = 500;
/** Left to itself, the screen widens through these many seconds to fit what there is, and then rolls. */
const AUTO_SPANS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];

const span = find('#scope-span', HTMLSelectElement);
const modes = [...byId('scope-modes').querySelectorAll('button')];

export class Scope {
  #mode = 'live';
  /** @type {number[]} */
  #times = [];
  /** @type {number[][]} */
  #values;
  /** @type {Marker[]} */
  #markers = [];
  #now = 0;
  /** @type {Picture | undefined} */
  #held;
  /** @type {StartUp | undefined} */
  #startUp;
  /** @type {[number, number] | undefined} */
  #zoom;
  #lanes;
  #isDrawn = false;
  /** Where the next `scope.read` carries on. */
  next = 0;

  /**
   * @param {Description} bench
   * @param {string[]} names the signals that the server samples
   */
  constructor(bench, names) {
    this.#values = names.map(() => []);
    this.#lanes = new Lanes(bench.signals, names, (range) => {
      if (range && this.#mode === 'live') this.#choose('hold');
      this.#zoom = range;
      this.#redraw();
    });
    span.onchange = () => {
      this.#zoom = undefined;
      this.#redraw();
    };
    for (const button of modes) button.onclick = () => this.#choose(button.value);
    this.#choose('live');
  }

  /** @param {TimedEvent} event */
  hear(event) {
    if (event.type === 'time' && event.change === 'restored') this.#forget();
    if (event.type === 'fault' && this.#markers.push(...markerOf(event, 0)) > MAX_MARKERS) this.#markers.shift();
    this.#isDrawn &&= event.type !== 'fault';
  }

  /** @param {Sweep} sweep */
  take(sweep) {
    const times = sweep.nanos.map((each) => each / 1e9);
    if (times[0] < (this.#times.at(-1) ?? 0)) this.#forget();
    this.next = sweep.next;
    this.#times.push(...times);
    this.#values.forEach((trace, index) => trace.push(...sweep.values[index]));
    const excess = this.#times.length - MAX_SAMPLES;
    if (excess > 0) [this.#times, ...this.#values].forEach((trace) => trace.splice(0, excess + MAX_SAMPLES / 10));
    const now = sweep.status.nanos / 1e9;
    if (this.#mode === 'live' && (now !== this.#now || times.length > 0)) this.#isDrawn = false;
    this.#now = now;
  }

  /** @param {Sweep} sweep */
  wantsStartUp({ startUps }) {
    return this.#mode === 'start-up' && (this.#startUp?.startUps !== startUps || (startUps > 0 && !this.#startUp.complete));
  }

  /** @param {StartUp} startUp */
  takeStartUp(startUp) {
    this.#startUp = startUp;
    this.#isDrawn = false;
  }

  draw() {
    if (this.#isDrawn) return;
    this.#isDrawn = true;
    const picture = this.#mode === 'start-up' ? this.#startUpPicture() : this.#window(this.#held ?? this.#recorded());
    const note = byId('scope-note');
    note.hidden = this.#mode !== 'start-up' || this.#startUp?.startUps !== 0;
    note.textContent = 'No start-up has been captured yet. Turn the backlight on, and it appears here.';
    this.#lanes.draw(this.#zoom ? { ...picture, from: this.#zoom[0], to: this.#zoom[1] } : picture);
  }

  close() {
    this.#lanes.close();
  }

  /** @param {string} mode */
  #choose(mode) {
    this.#held = mode === 'hold' ? (this.#held ?? structuredClone(this.#recorded())) : undefined;
    this.#mode = mode;
    this.#zoom = undefined;
    span.disabled = mode === 'start-up';
    for (const button of modes) setPressed(button, button.value === mode);
    this.#redraw();
  }

  #redraw() {
    this.#isDrawn = false;
    this.draw();
  }

  #forget() {
    this.#times = [];
    this.#values = this.#values.map(() => []);
    this.#markers = [];
    this.#isDrawn = false;
  }

  /** @returns {Picture} */
  #recorded() {
    return { times: this.#times, values: this.#values, from: 0, to: this.#now, markers: this.#markers };
  }

  /**
   * The end of a recording, with its last sample held up to the edge.
   * @param {Picture} recording
   * @returns {Picture}
   */
  #window({ times, values, to: now, markers }) {
    const oldest = times[0] ?? now;
    const width = Number(span.value) || (AUTO_SPANS.find((each) => each >= now - oldest) ?? Math.max(...AUTO_SPANS));
    const from = Math.max(oldest, now - width);
    const first = Math.max(0, times.findLastIndex((time) => time <= from));
    return {
      times: times.length > 0 ? [...times.slice(first), now] : [],
      values: values.map((trace) => [...trace.slice(first), ...trace.slice(-1)]),
      from,
      to: from + width,
      markers,
    };
  }

  /** @returns {Picture} with time counted from its beginning */
  #startUpPicture() {
    const { nanos = [], values = [], events = [] } = this.#startUp ?? {};
    const times = nanos.map((each) => (each - nanos[0]) / 1e9);
    const to = Math.max(0.005, times.at(-1) ?? 0);
    return { times, values, from: -to / 100, to, markers: events.flatMap((event) => markerOf(event, nanos[0])) };
  }
}

/**
 * @param {TimedEvent} event
 * @param {number} origin in nanoseconds
 * @returns {Marker[]}
 */
function markerOf(event, origin) {
  const time = (event.nanos - origin) / 1e9;
  if (event.type === 'state' && bare(event.signal) === 'state') return [{ time, label: event.signal.replace(/state$/, event.to), isFault: false }];
  if (event.type !== 'fault' || event.change === 'struck') return [];
  const isOver = event.change === 'ended' || event.change === 'cleared';
  return [{ time, label: event.change === 'injected' ? event.kind : `${event.kind} ${event.change}`, isFault: !isOver }];
}
