// Transfers in words.

import { fieldValue, hex } from './format.js';

/**
 * @param {Transfer} transfer
 * @param {Register[]} registers
 * @returns {{ verb: string, text: string, detail: string }}
 */
export function decode(transfer, registers) {
  const { messages, data, status } = transfer;
  const failure = status === 'ok' ? '' : `${status} at message ${transfer.message}, byte ${transfer.byte}`;
  const [first, second] = messages;
  const reached = registers.filter(({ chip }) => (transfer.chips ?? [chip]).join() === chip);
  const register = reached.find(({ address, register: number }) => address === first.address && number === first.write?.[0]);
  const isWrite = messages.length === 1 && first.write?.length === 2;
  const isRead = messages.length === 2 && first.write?.length === 1 && second.read === 1 && second.address === first.address;
  if (register && (isWrite || isRead)) {
    const byte = isWrite ? first.write?.[1] : data[0]?.[0];
    return {
      verb: isWrite ? 'write' : 'read',
      text: byte === undefined ? register.name : `${register.name} ${isWrite ? '←' : '→'} ${hex(byte)}`,
      detail: failure || (byte === undefined ? '' : fields(register, byte)),
    };
  }
  // The rest is in i2ctransfer's notation.
  const sent = messages.map(({ address, write, read }) =>
    write ? `w${write.length}@${hex(address)} ${bytes(write)}`.trim() : `r${read}@${hex(address)}`,
  );
  const received = data.flat();
  return { verb: 'i2c', text: sent.join(' ') + (received.length > 0 ? ` → ${bytes(received)}` : ''), detail: failure };
}

/** @param {number[]} all */
function bytes(all) {
  const most = 16;
  return all.slice(0, most).map(hex).join(' ') + (all.length > most ? ' …' : '');
}

/**
 * @param {Register} register
 * @param {number} byte
 */
function fields(register, byte) {
  return register.fields
    .filter((field) => field.width > 1 || fieldValue(field, byte))
    .map((field) => (field.width > 1 ? `${field.name}=${fieldValue(field, byte)}` : field.name))
    .join(' ');
}
