// node main.js FOLDER SESSION runs SESSION/flash on the bench that `blemu exec` names. It takes the place of the Linux supervisor.

import { fstatSync, readFileSync } from 'node:fs';

import { EEPROMMemoryBackend } from 'avr8js';

import { Atmega } from './atmega.js';
import { Bench } from './bench.js';
import { Control } from './control.js';
import { Lockstep } from './lockstep.js';

const NO_SERVER = 3;
const SIGILL = 4;
const BUS_WIRES = [
  { pin: 'A4', signal: 'SDA', direction: 'open-drain' },
  { pin: 'A5', signal: 'SCL', direction: 'open-drain' },
];

/** A file is there from the start, so that the run repeats exactly. Anything else arrives when it does. */
function serialInput() {
  if (fstatSync(0).isFile()) return [...readFileSync(0)];
  /** @type {number[]} */
  const bytes = [];
  process.stdin.on('data', (/** @type {Buffer} */ chunk) => chunk.forEach((byte) => bytes.push(byte))).on('error', () => {});
  return bytes;
}

// blemu passes these on, and decides.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
process.stdout.on('error', () => {});

const [folder, session] = process.argv.slice(2);
const control = await Control.connect(folder, session);
const settings = await control.settings();
const lines = (/** @type {string} */ key) => settings.filter(([first]) => first === key).map((fields) => fields.slice(1));
const [server] = lines('server');
const wires = [...lines('mcu').map(([pin, signal, direction]) => ({ pin, signal, direction })), ...(lines('bus').length > 0 ? BUS_WIRES : [])];
const flash = new Uint16Array(Uint8Array.from(readFileSync(`${session}/flash`)).buffer);
const eeprom = new EEPROMMemoryBackend(1024);
eeprom.memory.set(readFileSync(`${session}/eeprom`));

try {
  const bench = await Bench.connect(server, control, [...wires.map(({ signal }) => signal), 'bus-speed']);
  const input = serialInput();
  const powerUp = (/** @type {Atmega | undefined} */ before) => new Atmega(flash, eeprom, wires, input, (text) => control.note(text), before);
  const chip = await new Lockstep(bench, control, powerUp, server[3] !== 'manual').run();
  if (chip.state === 'crashed') control.kill(SIGILL);
  control.end(chip.exitStatus);
} catch (error) {
  control.note(`the firmware has lost its bench: ${error instanceof Error ? error.message : error}`);
  control.end(NO_SERVER);
}
