// Inputs with a switch or a slider and a box for any drive, and outputs as readings.

import { byId, element, isPressed, setPressed, setText } from './dom.js';
import { hasBus, hex, parts, quantity, quantityIn } from './format.js';
import { entry, slider } from './widgets.js';

const POSITIONS = 200;
/** Within what every chip here takes on a dimming pin. */
const FIRST_PWM = 'pwm 10kHz 50%';
const LOGIC_THRESHOLD_VOLTS = 1.5;

/**
 * @param {Description} bench
 * @param {Act} act
 * @returns {View}
 */
export function pinsView(bench, act) {
  const inputs = bench.signals.filter(({ kind, role }) => kind === 'input' && (role !== 'clock-rate' || hasBus(bench)));
  const rows = [
    ...inputs.map((signal) => (signal.role === 'register' ? byteRow(bench, signal, act) : inputRow(signal, act))),
    ...bench.signals.filter(({ kind }) => kind === 'output').map(outputRow),
  ];
  byId('pins').replaceChildren(...rows.map(({ row }) => row));
  return (status) => rows.forEach(({ show }) => show(status));
}

/**
 * @param {Signal} signal
 * @param {Act} act
 */
function inputRow(signal, act) {
  const { name, role, accepts = [], range = { min: 0, max: 1, unit: signal.unit } } = signal;
  const scale = scaleOf(range);
  const isSwitch = role === 'logic' || role === 'open-drain';
  let drive = '';
  /** @param {string} value */
  const set = (value) => act('signal.set', { name, value });

  const level = slider(`${name} level`, POSITIONS, (position) => set(quantity(scale.value(position), range.unit, 3)));
  const duty = slider(`${name} duty`, 100, (percent) => set(drive.replace(/[0-9.]+ %/, `${percent} %`)));
  const flip = element('button', { class: 'switch', 'aria-label': `${name} high` });
  flip.onclick = () => set(isPressed(flip) ? 'low' : 'high');
  const pwm = element('button', { class: 'pwm', 'aria-label': `${name} PWM`, title: 'Drive it with PWM' }, 'PWM');
  pwm.onclick = () => set(isPressed(pwm) ? 'low' : FIRST_PWM);
  pwm.hidden = role === 'supply' || !accepts.some((form) => form.startsWith('pwm'));
  const text = entry(name, set);
  text.input.title = `Type ${accepts.join(', ')}; then Enter`;

  const row = pinRow(signal, element('div', { class: 'drive' }, level.input, duty.input, flip, pwm), text.input);
  /** @type {View} */
  const show = (status) => {
    drive = status.drives[name] ?? '';
    const isPwm = drive.startsWith('pwm');
    const now = Number(status.signals[name]);
    // A strap's slider sets a resistor, and says nothing while the pin is tied or open.
    const value = range.unit === signal.unit ? now : quantityIn(drive, range.unit);
    level.show(value === undefined ? 0 : scale.position(value), drive);
    level.input.classList.toggle('idle', value === undefined);
    duty.show(quantityIn(drive, '%') ?? 0, drive);
    setPressed(flip, now > LOGIC_THRESHOLD_VOLTS);
    setPressed(pwm, isPwm);
    duty.input.hidden = !isPwm;
    level.input.hidden = isPwm || isSwitch;
    flip.hidden = isPwm || !isSwitch;
    row.classList.toggle('long', drive.length > 9);
    text.show(drive);
  };
  return { row, show };
}

/**
 * A register of a neighbour on the bus.
 * @param {Description} bench
 * @param {Signal} signal
 * @param {Act} act
 */
function byteRow(bench, signal, act) {
  const { name } = signal;
  const device = bench.devices?.find((each) => each.name === signal.chip);
  const place = device ? `${device.type} at ${hex(device.address)}${device.bus ? ` on ${device.bus}` : ''}` : '';
  const text = entry(name, (value) => act('signal.set', { name, value }));
  /** @type {View} */
  const show = (status) => text.show(status.drives[name] ?? '');
  return { row: pinRow(signal, element('span', { class: 'aside' }, place), text.input), show };
}

/** @param {Signal} signal */
function outputRow(signal) {
  const reading = element('span', { class: 'reading' });
  /** @type {View} */
  const show = (status) => setText(reading, parts(Number(status.signals[signal.name]), signal.unit).join(' '));
  return { row: pinRow(signal, element('span', { class: 'aside' }, signal.description), reading), show };
}

/**
 * @param {Signal} signal
 * @param {HTMLElement[]} cells
 */
function pinRow({ name, kind, description }, ...cells) {
  return element('div', { class: `pin ${kind}`, 'data-signal': name }, element('h3', { title: description }, name), ...cells);
}

/**
 * Resistances and frequencies span decades, so their sliders are logarithmic.
 * @param {SliderRange} range
 * @returns {{ value(position: number): number, position(value: number): number }}
 */
function scaleOf({ min, max, unit }) {
  if (unit === 'Ω' || unit === 'Hz') {
    return {
      value: (position) => min * (max / min) ** (position / POSITIONS),
      position: (value) => (POSITIONS * Math.log(Math.max(value, min) / min)) / Math.log(max / min),
    };
  }
  return {
    value: (position) => min + ((max - min) * position) / POSITIONS,
    position: (value) => (POSITIONS * (value - min)) / (max - min),
  };
}
