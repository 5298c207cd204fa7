// The picture of the panel: each string lit by its current, with what is wrong with it, above the chip's meters.

import { byId, element, setText } from './dom.js';
import { bare, parts, quantity } from './format.js';
import { stringColour } from './lanes.js';

/** The probes that every chip has and that deserve large digits, with their captions. */
const MAIN_METERS = new Map([
  ['light', 'light'],
  ['vout', 'VOUT'],
  ['input-current', 'input'],
  ['die-temperature', 'die'],
]);
const DAMAGE = new Map([
  ['led-open', 'open'],
  ['led-short', 'short'],
  ['string-to-ground', 'ground'],
  ['vf-shift', 'Vf shift'],
]);
const DARK_AMPS = 1e-6;
/** The eye's response, roughly, so that 3 % looks dim rather than off. */
const GAMMA = 0.45;

/**
 * @param {Description} bench
 * @returns {View}
 */
export function panelView(bench) {
  const chips = bench.chips.map((chip) => chipPanel(bench, chip));
  const board = byId('board');
  const seed = bench.seed || bench.corner === 'random' ? ` · seed ${bench.seed}` : '';
  board.textContent = `${bench.board} · ${bench.corner}${seed}`;
  board.title = bench.description;
  byId('panel').replaceChildren(...chips.map(({ node }) => node));
  return (status) => chips.forEach(({ show }) => show(status));
}

/**
 * @param {Description} bench
 * @param {Chip} chip
 */
function chipPanel(bench, chip) {
  const signals = new Map(bench.signals.filter((signal) => signal.chip === chip.name).map((signal) => [bare(signal.name), signal]));
  const strings = chip.strings.map((each) => stringColumn(each, stringColour(bench.signals, signals.get(`string${each.string}.current`))));
  const main = [...MAIN_METERS].flatMap(([name, caption]) => meter(signals.get(name), caption));
  // A count is one instant of a digital wave, which would only flicker.
  const others = [...signals]
    .filter(([name, { kind, unit }]) => kind === 'probe' && unit !== 'count' && !MAIN_METERS.has(name) && !/^(state$|string\d)/.test(name))
    .flatMap(([name, signal]) => meter(signal, name));
  const state = element('span', { class: 'state' });
  const node = element(
    'div',
    { class: 'screen chip', 'data-chip': chip.name },
    element('header', {}, element('h3', {}, bench.chips.length > 1 ? `${chip.name} · ${chip.part}` : chip.part), state),
    element('div', { class: 'strings' }, ...strings.map((string) => string.node)),
    element('dl', { class: 'meters' }, ...main.map((each) => each.node)),
    element('dl', { class: 'probes' }, ...others.map((each) => each.node)),
  );

  /** @type {View} */
  const show = (status) => {
    /** @param {string} name */
    const read = (name) => status.signals[signals.get(name)?.name ?? ''];
    const amps = chip.strings.map(({ string }) => Number(read(`string${string}.current`)));
    const light = Number(read('light'));
    const total = amps.reduce((sum, each) => sum + each, 0);
    const faults = status.faults.filter((fault) => fault.active && (fault.chip ?? chip.name) === chip.name);
    chip.strings.forEach(({ string }, index) =>
      strings[index].show({
        amps: amps[index],
        volts: Number(read(`string${string}.voltage`)),
        // `light` is the total's share of full scale, which gives a string's share without knowing the chip.
        share: amps[index] < DARK_AMPS ? 0 : (amps[index] / total) * light * amps.length,
        verdict: String(read(`string${string}.state`) ?? 'ok'),
        faults: faults.filter((fault) => fault.string === string),
      }),
    );
    setText(state, String(read('state')));
    state.classList.toggle('lit', total >= DARK_AMPS);
    [...main, ...others].forEach((each) => each.show(status));
  };
  return { node, show };
}

/**
 * @param {Chip['strings'][number]} string
 * @param {string} colour
 */
function stringColumn({ string, leds: count }, colour) {
  const leds = Array.from({ length: count }, () => element('i'));
  const tags = element('div', { class: 'tags' });
  const picture = element('div', { class: 'leds', role: 'img' }, ...leds, tags);
  const name = element('b', {}, String(string));
  name.style.color = colour;
  const current = element('span', { class: 'current' });
  const voltage = element('span', { title: "Voltage at the string's pin" });
  const node = element('div', { class: 'string', 'data-string': string }, picture, name, current, voltage);
  let tagged = '';
  return {
    node,
    /** @param {{ amps: number, volts: number, share: number, verdict: string, faults: Fault[] }} now */
    show({ amps, volts, share, verdict, faults }) {
      node.style.setProperty('--glow', (Math.min(1, share) ** GAMMA).toFixed(3));
      setText(current, `${(amps * 1e3).toFixed(amps < 0.09995 ? 1 : 0)} mA`);
      setText(voltage, `${volts.toFixed(2)} V`);
      const bridged = faults.reduce((sum, fault) => sum + (fault.kind === 'led-short' ? (fault.leds ?? 1) : 0), 0);
      leds.forEach((led, index) => led.classList.toggle('bridged', index < bridged));

      // What is wrong with the circuit and what the chip has made of it are different things, and both are shown.
      const damage = [...new Set(faults.map(({ kind }) => DAMAGE.get(kind) ?? kind))];
      const reaction = verdict === 'ok' ? [] : [amps < DARK_AMPS ? 'disabled' : 'flagged'];
      const words = [...damage, ...reaction];
      picture.setAttribute('aria-label', [`String ${string}`, quantity(amps < DARK_AMPS ? 0 : amps, 'A', 3), ...words].join(', '));
      node.classList.toggle('broken', damage.includes('open'));
      if (tagged === [...words, verdict].join()) return;
      tagged = [...words, verdict].join();
      tags.replaceChildren(
        ...damage.map((word) => element('span', { class: 'damage' }, word)),
        ...reaction.map((word) => element('span', { class: 'reaction', title: `The chip takes it to be ${verdict}` }, word)),
      );
    },
  };
}

/**
 * @param {Signal | undefined} signal
 * @param {string} caption
 * @returns {{ node: HTMLElement, show: View }[]} none, if the chip has no such probe
 */
function meter(signal, caption) {
  if (!signal) return [];
  const [digits, unit] = [element('span'), element('small')];
  const node = element('div', { title: signal.description, 'data-probe': signal.name }, element('dt', {}, caption), element('dd', {}, digits, unit));
  /** @type {View} */
  const show = (status) => {
    const value = status.signals[signal.name];
    const [number, symbol] = typeof value === 'number' ? parts(value, signal.unit) : [String(value), ''];
    setText(digits, number);
    setText(unit, symbol);
  };
  return [{ node, show }];
}
