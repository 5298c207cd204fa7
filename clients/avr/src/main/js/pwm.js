// What a timer puts out on a pin, worked out from its registers. Sending each edge would cost most of the speed.

import { timer0Config, timer1Config, timer2Config } from 'avr8js';

import { PRR } from './guards.js';

/** The timer and the compare unit, 0 for A and 1 for B, of each pin that has one. */
const UNITS = new Map([
  ['D6', { timer: timer0Config, unit: 0 }],
  ['D5', { timer: timer0Config, unit: 1 }],
  ['D9', { timer: timer1Config, unit: 0 }],
  ['D10', { timer: timer1Config, unit: 1 }],
  ['D11', { timer: timer2Config, unit: 0 }],
  ['D3', { timer: timer2Config, unit: 1 }],
]);

/**
 * The data sheet's waveform generation modes: how the timer counts, and its top.
 * @typedef {['toggle' | 'fast' | 'phase', number | 'OCRA' | 'ICR']} Mode
 */
/** @type {Record<number, Mode>} */
const MODES_8 = { 0: ['toggle', 0xff], 1: ['phase', 0xff], 2: ['toggle', 'OCRA'], 3: ['fast', 0xff], 5: ['phase', 'OCRA'], 7: ['fast', 'OCRA'] };
/** @type {Record<number, Mode>} */
const MODES_16 = {
  0: ['toggle', 0xffff],
  1: ['phase', 0xff],
  2: ['phase', 0x1ff],
  3: ['phase', 0x3ff],
  4: ['toggle', 'OCRA'],
  5: ['fast', 0xff],
  6: ['fast', 0x1ff],
  7: ['fast', 0x3ff],
  8: ['phase', 'ICR'],
  9: ['phase', 'OCRA'],
  10: ['phase', 'ICR'],
  11: ['phase', 'OCRA'],
  12: ['toggle', 'ICR'],
  14: ['fast', 'ICR'],
  15: ['fast', 'OCRA'],
};

/** Writing one of these may change a wave. Of a 16-bit register, the low byte is written last. */
export const TIMER_REGISTERS = [timer0Config, timer1Config, timer2Config]
  .flatMap(({ TCCRA, TCCRB, OCRA, OCRB, ICR }) => [TCCRA, TCCRB, OCRA, OCRB, ICR])
  .filter((address) => address !== 0);

/**
 * Whether PRR has turned off the timer of a pin.
 * @param {import('avr8js').CPU} cpu
 * @param {string} pin
 */
export function isPoweredOff({ data }, pin) {
  const timer = UNITS.get(pin)?.timer;
  return (data[PRR] & (timer === timer0Config ? 0x20 : timer === timer1Config ? 0x08 : 0x40)) !== 0;
}

/**
 * The drive of an output pin as the bench takes it, or nothing if no timer has the pin.
 * @param {import('avr8js').CPU} cpu
 * @param {number} hertz the CPU's clock
 * @param {string} pin
 */
export function timerDrive({ data, dataView }, hertz, pin) {
  const { timer, unit } = UNITS.get(pin) ?? {};
  const action = timer && unit !== undefined ? (data[timer.TCCRA] >> (6 - 2 * unit)) & 3 : 0;
  if (!timer || action === 0) return undefined;
  const read = (/** @type {number} */ address) => (timer.bits === 16 ? dataView.getUint16(address, true) : data[address]);
  const number = (data[timer.TCCRA] & 3) | ((data[timer.TCCRB] >> 1) & (timer.bits === 16 ? 12 : 4));
  const [counting, limit] = (timer.bits === 16 ? MODES_16 : MODES_8)[number] ?? MODES_8[0];
  const top = typeof limit === 'number' ? limit : read(timer[limit]);
  const compare = read(unit ? timer.OCRB : timer.OCRA);
  const divider = timer.dividers[/** @type {keyof typeof timer.dividers} */ (data[timer.TCCRB] & 7)];
  if (action === 1 && counting !== 'toggle' && (unit !== 0 || typeof limit === 'number')) return undefined;
  const ticks = counting === 'phase' ? 2 * top : top + 1;
  if (divider === 0 || ticks === 0) return 'low';
  if (action === 1) return compare > top ? 'low' : wave(hertz / divider / ticks / 2, 0.5);
  if (counting === 'toggle') return action === 3 ? 'high' : 'low';
  const duty = Math.min(1, counting === 'phase' ? compare / top : (compare + 1) / ticks);
  return wave(hertz / divider / ticks, action === 3 ? 1 - duty : duty);
}

/**
 * @param {number} hertz
 * @param {number} duty
 */
function wave(hertz, duty) {
  return duty === 0 ? 'low' : duty === 1 ? 'high' : `pwm ${hertz.toFixed(6)}Hz ${duty.toFixed(9)}`;
}
