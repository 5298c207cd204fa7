// A button for each kind of fault. It injects at once, with the values of those boxes below that its kind takes.

import { byId, element, find, setChoices, setText } from './dom.js';
import { hasBus, hex, quantity } from './format.js';

/** @typedef {{ key: FaultKey, label: HTMLElement, control: HTMLInputElement | HTMLSelectElement }} Box */

const BYTE_KEYS = ['mask', 'address', 'register'];

/**
 * Kinds share a box for a key, unless the key's unit differs between them.
 * @param {FaultKey} key
 */
const boxId = ({ name, unit }) => `${name} ${unit}`;

/**
 * @param {Description} bench
 * @param {Act} act
 * @returns {View}
 */
export function faultsView(bench, act) {
  const kinds = bench.faults.filter(({ on }) => on === 'circuit' || hasBus(bench));
  const list = element('ul', { class: 'injected', 'aria-label': 'Injected faults' });
  const groups = ['circuit', 'bus']
    .map((place) => kinds.filter(({ on }) => on === place))
    .filter((group) => group.length > 0)
    .map((group) => faultGroup(bench, group, act));
  byId('faults').replaceChildren(...groups.map(({ node }) => node), list);
  const clearAll = find('#clear-faults', HTMLButtonElement);
  clearAll.onclick = () => act('fault.clear');

  /** @type {Map<string, { item: HTMLElement, note: HTMLElement }>} */
  const shown = new Map();
  return ({ faults }) => {
    const present = new Map(faults.map((fault) => [`#${fault.id} ${fault.kind} ${keysOf(fault, kinds)}`, fault]));
    for (const [text, { item }] of shown) {
      if (present.has(text)) continue;
      if (item.contains(document.activeElement)) clearAll.focus();
      item.remove();
      shown.delete(text);
    }
    for (const [text, fault] of present) {
      const row = shown.get(text) ?? injectedRow(text, fault, act);
      if (!shown.has(text)) list.append(row.item);
      shown.set(text, row);
      setText(row.note, !fault.active ? 'waiting' : fault.struck === undefined ? '' : `struck ${fault.struck}×`);
    }
    for (const button of groups.flatMap(({ buttons }) => buttons)) {
      button.classList.toggle('active', faults.some(({ kind }) => kind === button.value));
    }
  };
}

/**
 * @param {Description} bench
 * @param {FaultKind[]} kinds those on the circuit, or those on the bus
 * @param {Act} act
 */
function faultGroup(bench, kinds, act) {
  const keys = kinds.flatMap((kind) => kind.keys).filter(({ name }) => name !== 'chip' || bench.chips.length > 1);
  keys.sort((one, other) => Number(other.name === 'chip') - Number(one.name === 'chip'));
  const boxes = new Map(keys.map((key) => [boxId(key), box(key, bench)]));
  offerStrings(bench, [...boxes.values()]);

  const buttons = kinds.map(({ kind, description, keys: own }) => {
    const taken = own.flatMap((key) => boxes.get(boxId(key)) ?? []);
    const button = element('button', { value: kind, title: description }, kind);
    button.onclick = () => {
      const given = taken.map(({ key, control }) => [key.name, control.value.trim()]).filter(([, value]) => value);
      return act('fault.inject', { kind, ...Object.fromEntries(given) });
    };
    button.onpointerenter = button.onfocus = () => boxes.forEach((each) => each.label.classList.toggle('idle', !taken.includes(each)));
    button.onpointerleave = button.onblur = () => boxes.forEach(({ label }) => label.classList.remove('idle'));
    return button;
  });

  /** Keys that every kind may take, such as its timing, are folded away. */
  const isRare = (/** @type {Box} */ { key }) => !key.required && kinds.every((kind) => kind.keys.some(({ name }) => name === key.name));
  const labels = (/** @type {Box[]} */ some) => element('div', { class: 'keys' }, ...some.map(({ label }) => label));
  const rare = [...boxes.values()].filter(isRare);
  const summary = element('summary');
  const details = element('details', {}, summary, labels(rare));
  // What is folded away still applies, so the fold shows it.
  details.oninput = () => {
    const set = rare.filter(({ control }) => control.value.trim()).map(({ key, control }) => `${key.name}=${control.value}`);
    summary.textContent = set.join(' ') || rare.map(({ key }) => key.name).join(', ');
    summary.classList.toggle('set', set.length > 0);
  };
  details.dispatchEvent(new Event('input'));
  const node = element(
    'div',
    { class: 'fault-group', role: 'group', 'aria-label': `${kinds[0].on} faults` },
    element('div', { class: 'buttons' }, ...buttons),
    labels([...boxes.values()].filter((each) => !isRare(each))),
    details,
  );
  return { node, buttons };
}

/**
 * @param {FaultKey} key
 * @param {Description} bench
 * @returns {Box}
 */
function box(key, bench) {
  const { name, required, example, description } = key;
  const control = ['chip', 'string', 'register'].includes(name)
    ? element('select', { name })
    : element('input', { name, [required ? 'value' : 'placeholder']: example, autocomplete: 'off', spellcheck: 'false' });
  if (control instanceof HTMLSelectElement) {
    const names = name === 'chip' ? bench.chips.map((chip) => chip.name) : ['', ...bench.registers.map((each) => each.name)];
    setChoices(control, names.map((value) => [value, value || 'any']));
  }
  return { key, control, label: element('label', { title: description }, name, control) };
}

/**
 * Keeps the choice of strings to those that the chosen chip has.
 * @param {Description} bench
 * @param {Box[]} boxes
 */
function offerStrings(bench, boxes) {
  const [chip, string] = ['chip', 'string'].map((name) => boxes.find(({ key }) => key.name === name)?.control);
  if (!(string instanceof HTMLSelectElement)) return;
  const offer = () => {
    const { strings } = bench.chips.find(({ name }) => name === chip?.value) ?? bench.chips[0];
    setChoices(string, strings.map((each) => [String(each.string), String(each.string)]));
  };
  chip?.addEventListener('change', offer);
  offer();
}

/**
 * @param {string} text
 * @param {Fault} fault
 * @param {Act} act
 */
function injectedRow(text, { id, kind }, act) {
  const note = element('span', { class: 'aside' });
  const clear = element('button', { class: 'quiet', 'aria-label': `Clear fault ${id}, ${kind}` }, 'Clear');
  clear.onclick = () => act('fault.clear', { id });
  return { item: element('li', {}, element('span', {}, text), note, clear), note };
}

/**
 * As `blemu inject` takes them.
 * @param {Fault} fault
 * @param {FaultKind[]} kinds
 */
function keysOf(fault, kinds) {
  const keys = kinds.find(({ kind }) => kind === fault.kind)?.keys ?? [];
  return keys
    .filter(({ name }) => name in fault)
    .map(({ name, unit = 'count' }) => {
      const value = fault[name];
      if (typeof value !== 'number') return `${name}=${value}`;
      return `${name}=${BYTE_KEYS.includes(name) ? hex(value) : quantity(value, unit).replace(' ', '')}`;
    })
    .join(' ');
}
