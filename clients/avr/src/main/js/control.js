// The socket to `blemu exec`. It carries the lines that clients/linux/src/main/c/base/control.h describes.

import { rmSync } from 'node:fs';

import { LineSocket } from './lines.js';

const KILLED = -1;
const SIGNALLED = 128;

export class Control {
  #socket;
  #notes = new Set();

  /** @param {LineSocket} socket */
  constructor(socket) {
    this.#socket = socket;
  }

  /**
   * @param {string} folder is removed if blemu goes away
   * @param {string} session holds the socket
   */
  static async connect(folder, session) {
    /** @type {Control} */
    const control = new Control(
      await LineSocket.connect({ path: `${session}/control` }, (line) => {
        const [order, number] = line.split('\t');
        if (order === 'end') control.end(KILLED);
        if (order === 'signal') control.kill(Number(number));
        return false;
      }),
    );
    control.#socket.whenClosed(() => {
      rmSync(folder, { recursive: true, force: true });
      process.exit(0);
    });
    return control;
  }

  /** The fields of each line of the settings. */
  async settings() {
    const lines = [];
    for (let line; (line = await this.#socket.read()) !== 'start'; ) lines.push(line.split('\t'));
    return lines;
  }

  /**
   * Lets blemu's script play, and gives its next cue.
   * @param {number} wanted the bench time that the firmware has reached
   */
  async cue(wanted) {
    this.#socket.write(`cue\t${wanted}`);
    return Number((await this.#socket.read()).split('\t')[1]);
  }

  /**
   * Tells the user something at the end of the run. The same text is told once.
   * @param {string} text
   */
  note(text) {
    if (this.#notes.size < 20 && !this.#notes.has(text)) this.#socket.write(`note\t${text.replace(/\s/g, ' ')}`);
    this.#notes.add(text);
  }

  /** @param {number} signal */
  kill(signal) {
    this.end(SIGNALLED + signal, 'signal');
  }

  /**
   * @param {number} status
   * @param {'' | 'signal'} cause
   * @returns {never}
   */
  end(status, cause = '') {
    this.#socket.write(`ended\t${status}\t0\t${cause}`);
    return process.exit(0);
  }
}
