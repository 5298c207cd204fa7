// The log: decoded transfers, with warnings, faults, states and pins in line.

import { decode } from './decode.js';
import { byId, element, isPressed, setPressed } from './dom.js';
import { quantity, seconds } from './format.js';

const MAX_ROWS = 500;
/** So many warnings and faults outlast the routine rows, which a busy driver pushes out in an instant. */
const MAX_NOTABLE = 100;
const NOTABLE = ['warning', 'fault'];
/** Rows are dear to lay out, so a flood of them is drawn less often than the rest of the page. */
const REST_MS_PER_ROW = 2;

/** @typedef {{ type: string, verb: string, text: string, detail?: string, bad?: boolean }} Line */

const rows = byId('log');
let isFollowing = true;
const follow = () => isFollowing && rows.scrollTo(0, rows.scrollHeight);
rows.onscroll = () => (isFollowing = rows.scrollHeight - rows.scrollTop - rows.clientHeight < 30);
new ResizeObserver(follow).observe(rows);
for (const button of byId('log-filters').querySelectorAll('button')) {
  button.onclick = () => {
    setPressed(button, !isPressed(button));
    rows.classList.toggle(`no-${button.value}`, !isPressed(button));
    follow();
  };
}

export class Log {
  /** @type {{ line: Line, key: string, nanos?: number, count: number }[]} */
  #pending = [];
  #dropped = 0;
  #restUntil = 0;
  /** @type {{ key: string, count: number, row: HTMLElement } | undefined} */
  #last;
  #registers;

  /**
   * @param {Description} bench
   * @param {Warning[]} earlier the warnings from before the page looked
   */
  constructor(bench, earlier) {
    this.#registers = bench.registers;
    this.#clear();
    byId('clear-log').onclick = () => this.#clear();
    for (const warning of earlier) this.#queue(warningLine(warning), warning.nanos, warning.count);
  }

  /** @param {BenchEvent} event */
  hear(event) {
    if (rows.classList.contains(`no-${event.type}`)) return;
    this.#queue(this.#line(event), event.type === 'missed' ? undefined : event.nanos);
  }

  draw() {
    if (this.#pending.length === 0 || performance.now() < this.#restUntil) return;
    this.#restUntil = performance.now() + this.#pending.length * REST_MS_PER_ROW;
    if (this.#dropped > 0) rows.append(rowOf(missedLine(this.#dropped), undefined, 1));
    for (const { line, key, nanos, count } of this.#pending) {
      const before = this.#last?.key === key ? this.#last : undefined;
      before?.row.remove();
      const total = count + (before?.count ?? 0);
      this.#last = { key, count: total, row: rows.appendChild(rowOf(line, nanos, total)) };
    }
    this.#pending = [];
    this.#dropped = 0;
    const shown = [...rows.children];
    while (shown.length > MAX_ROWS) evict(shown, (row) => NOTABLE.some((type) => row.classList.contains(`${type}-row`))).remove();
    follow();
  }

  #clear() {
    rows.replaceChildren();
    isFollowing = true;
    this.#last = undefined;
  }

  /**
   * A polling loop is one row with a count.
   * @param {Line} line
   * @param {number} [nanos]
   */
  #queue(line, nanos, count = 1) {
    const key = `${line.verb} ${line.text} ${line.detail}`;
    const last = this.#pending.at(-1);
    if (last?.key === key) {
      Object.assign(last, { nanos, count: last.count + count });
    } else if (this.#pending.push({ line, key, nanos, count }) > MAX_ROWS - 1) {
      this.#dropped += evict(this.#pending, (each) => NOTABLE.includes(each.line.type)).count;
    }
  }

  /**
   * @param {BenchEvent} event
   * @returns {Line}
   */
  #line(event) {
    const { type } = event;
    switch (type) {
      case 'transfer':
        return { type, ...decode(event, this.#registers), bad: event.status !== 'ok' };
      case 'warning':
        return warningLine(event);
      case 'state':
        return { type, verb: 'state', text: event.signal === 'state' ? event.to : `${event.signal} ${event.to}`, detail: `was ${event.from}` };
      case 'fault':
        return { type, verb: 'fault', text: `#${event.id} ${event.kind} ${event.change}` };
      case 'pin':
        return { type, verb: 'pin', text: `${event.signal} ${event.drive}` };
      case 'time':
        return {
          type,
          verb: 'time',
          text: event.periodNanos ? `${event.cycles} more cycles of ${quantity(event.periodNanos / 1e9, 's')}` : 'reset or restored',
        };
      case 'missed':
        return missedLine(event.count);
    }
  }
}

/**
 * Takes out the oldest routine entry, or the oldest of all if too many notable ones come before it.
 * @template T
 * @param {T[]} entries
 * @param {(entry: T) => boolean} isNotable
 */
function evict(entries, isNotable) {
  const index = entries.findIndex((entry, place) => place > MAX_NOTABLE || !isNotable(entry));
  return entries.splice(index > MAX_NOTABLE ? 0 : index, 1)[0];
}

/** @param {Warning} warning */
function warningLine({ code, message, advice }) {
  return { type: 'warning', verb: 'warning', text: message, detail: `${advice} [${code}]` };
}

/** @param {number} count */
function missedLine(count) {
  return { type: 'time', verb: 'gap', text: `${count} events came too fast to show` };
}

/**
 * @param {Line} line
 * @param {number | undefined} nanos
 * @param {number} count
 */
function rowOf({ type, verb, text, detail = '', bad }, nanos, count) {
  return element(
    'div',
    { class: `row ${type}-row${bad ? ' bad' : ''}` },
    element('span', { class: 'when' }, nanos === undefined ? '' : seconds(nanos)),
    element('span', { class: 'verb' }, verb),
    element('span', { class: 'what' }, text, ' ', element('span', { class: 'detail' }, detail)),
    element('span', { class: 'count' }, count > 1 ? `×${count}` : ''),
  );
}
