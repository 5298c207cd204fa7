// Reads what the server describes, and writes numbers as the command line does, whatever the browser's locale.

const PREFIXES = ['p', 'n', 'µ', 'm', '', 'k', 'M'];
const NO_PREFIX = 4;

/**
 * @param {number} value
 * @param {string} unit as `bench.describe` gives it
 * @param {number} [digits]
 * @returns {[number: string, unit: string]} with trailing zeros, so that a meter does not jitter
 */
export function parts(value, unit, digits = 4) {
  if (unit === 'ratio') return [(value * 100).toFixed(1), '%'];
  if (unit === '°C') return [value.toFixed(1), unit];
  if (unit === 'count' || unit === 'number') return [String(value), ''];
  const rounded = Math.abs(value) < 1e-9 ? 0 : Number(value.toPrecision(digits));
  if (rounded === 0) return ['0', unit];
  const thousands = Math.min(Math.floor(Math.log10(Math.abs(rounded)) / 3), unit === 'Ω' || unit === 'Hz' ? 2 : 0);
  const scaled = rounded / 1000 ** thousands;
  return [Math.abs(scaled) < 1000 ? scaled.toPrecision(digits) : scaled.toFixed(0), PREFIXES[NO_PREFIX + thousands] + unit];
}

/**
 * Without trailing zeros: `25 mA`.
 * @param {number} value
 * @param {string} unit
 * @param {number} [digits]
 */
export function quantity(value, unit, digits) {
  const [number, symbol] = parts(value, unit, digits);
  return `${Number(number)} ${symbol}`.trim();
}

/**
 * The first quantity in that unit in the server's text for a drive, such as `464 kΩ`.
 * @param {string} text
 * @param {string} unit
 */
export function quantityIn(text, unit) {
  const found = new RegExp(`(-?[0-9.]+) ([pnumkM]?)${unit}`).exec(text);
  return found ? Number(found[1]) * 1000 ** (PREFIXES.indexOf(found[2].replace('u', 'µ')) - NO_PREFIX) : undefined;
}

/**
 * Seconds to the microsecond: `12.345 678`.
 * @param {number} nanos
 */
export const seconds = (nanos) => (nanos / 1e9).toFixed(6).replace(/\d{3}$/, ' $&');

/** @param {number} byte */
export const hex = (byte) => `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`;

/**
 * A signal's name without its chip's.
 * @param {string} name
 */
export const bare = (name) => name.slice(name.indexOf(':') + 1);

/**
 * @param {Field} field
 * @param {number} byte
 */
export const fieldValue = (field, byte) => (byte >> field.bit) & ((1 << field.width) - 1);

/** @param {Description} bench */
export const hasBus = (bench) => bench.devices !== undefined || bench.chips.some(({ address }) => address !== undefined);
