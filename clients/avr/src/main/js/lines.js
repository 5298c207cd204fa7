// A socket that carries lines of text.

import { once } from 'node:events';
import net from 'node:net';

export class LineSocket {
  #socket;
  /** @type {string[]} */
  #lines = [];
  /** @type {{ resolve(line: string): void, reject(reason: Error): void } | undefined} */
  #reader;
  #closed = false;

  /**
   * @param {net.Socket} socket
   * @param {(line: string) => boolean} takes sees each line first, and keeps it from `read` by giving true
   */
  constructor(socket, takes) {
    this.#socket = socket;
    let partial = '';
    socket.setEncoding('utf8');
    socket.on('data', (text) => {
      const lines = (partial + text).split('\n');
      partial = lines.pop() ?? '';
      this.#lines.push(...lines.filter((line) => !takes(line)));
      this.#deliver();
    });
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.#closed = true;
      this.#deliver();
    });
  }

  /**
   * @param {net.NetConnectOpts} where
   * @param {(line: string) => boolean} [takes]
   */
  static async connect(where, takes = () => false) {
    const socket = net.connect(where);
    await once(socket, 'connect');
    return new LineSocket(socket, takes);
  }

  /** @param {string} line */
  write(line) {
    this.#socket.write(`${line}\n`);
  }

  /** @returns {Promise<string>} */
  read() {
    return new Promise((resolve, reject) => {
      this.#reader = { resolve, reject };
      this.#deliver();
    });
  }

  /** @param {() => void} action */
  whenClosed(action) {
    this.#socket.on('close', action);
  }

  #deliver() {
    const reader = this.#reader;
    if (!reader || (this.#lines.length === 0 && !this.#closed)) return;
    this.#reader = undefined;
    const line = this.#lines.shift();
    if (line === undefined) reader.reject(new Error('the connection has closed'));
    else reader.resolve(line);
  }
}
