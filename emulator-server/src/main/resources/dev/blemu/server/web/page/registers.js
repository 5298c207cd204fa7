// Registers by named field. They are read from the bench's status, which costs no wire time, and written over the bus.

import { byId, element, isPressed, setPressed, setText } from './dom.js';
import { fieldValue, hex } from './format.js';
import { entry, slider } from './widgets.js';

/**
 * @param {Description} bench
 * @param {Act} act
 * @returns {View}
 */
export function registersView(bench, act) {
  const rows = bench.registers.map((register) => registerRow(register, act));
  byId('registers-card').hidden = rows.length === 0;
  byId('addresses').textContent = `SMBus ${[...new Set(bench.registers.map(({ address }) => hex(address)))].join(', ')}`;
  byId('registers').replaceChildren(...rows.map(({ row }) => row));
  return (status) => rows.forEach(({ show }) => show(status));
}

/**
 * @param {Register} register
 * @param {Act} act
 */
function registerRow(register, act) {
  const { name, address, writable } = register;
  let byte = 0;
  /** @param {number | string} value */
  const write = (value) => act('smbus.writeByteData', { address, register: name.includes(':') ? name : register.register, value });
  const whole = entry(name, writable ? write : async () => true);
  whole.input.readOnly = !writable;

  const fields = register.fields.map((field) => {
    if (!writable) return indicator(field);
    /** @param {number} value */
    const writeField = (value) => {
      byte += (value - fieldValue(field, byte)) << field.bit;
      return write(byte);
    };
    return field.width === 1 ? toggle(field, writeField) : number(field, writeField);
  });
  const row = element(
    'div',
    { class: 'register', role: 'group', 'aria-label': name, 'data-register': name },
    element('span', { class: 'number' }, hex(register.register)),
    element('h3', {}, name, ...(writable ? [] : [element('small', {}, 'read-only')])),
    whole.input,
    element('div', { class: 'fields' }, ...fields.map(({ node }) => node)),
  );
  /** @type {View} */
  const show = (status) => {
    const value = status.registers[name];
    byte = value ?? 0;
    row.classList.toggle('asleep', value === undefined);
    whole.show(value === undefined ? '–' : hex(value));
    register.fields.forEach((field, index) => fields[index].show(fieldValue(field, byte)));
  };
  return { row, show };
}

/** @typedef {{ node: HTMLElement, show(value: number): void }} FieldControl */

/** @param {Field} field */
function attributes({ name, bit, width, description }) {
  return { 'data-field': name, title: `${width === 1 ? `Bit ${bit}` : `Bits ${bit + width - 1}–${bit}`}: ${description}` };
}

/**
 * @param {Field} field
 * @returns {FieldControl}
 */
function indicator(field) {
  const digits = element('b');
  const node = element('span', { class: field.width === 1 ? 'field lamp' : 'field', ...attributes(field) }, field.name, digits);
  return {
    node,
    show(value) {
      node.classList.toggle('set', value !== 0);
      setText(digits, String(value));
    },
  };
}

/**
 * @param {Field} field
 * @param {(value: number) => Promise<unknown>} write
 * @returns {FieldControl}
 */
function toggle(field, write) {
  const node = element('button', { class: 'field lamp', ...attributes(field) }, field.name);
  node.onclick = () => write(isPressed(node) ? 0 : 1);
  return { node, show: (value) => setPressed(node, value !== 0) };
}

/**
 * @param {Field} field
 * @param {(value: number) => Promise<unknown>} write
 * @returns {FieldControl}
 */
function number(field, write) {
  const level = slider(field.name, (1 << field.width) - 1, write);
  const digits = element('b');
  return {
    node: element('span', { class: 'field long', ...attributes(field) }, field.name, level.input, digits),
    show(value) {
      level.show(value, String(value));
      setText(digits, String(value));
    },
  };
}
