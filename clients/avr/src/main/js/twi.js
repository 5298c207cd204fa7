// The two-wire interface, as a master. avr8js has one too, but it cannot lose arbitration, and leaves TWINT set after a stop.

const [TWBR, TWSR, TWDR] = [0xb8, 0xb9, 0xbb];
export const TWCR = 0xbc;
export const TWEN = 0x04;
const [TWINT, TWEA, TWSTA, TWSTO, TWWC, TWIE] = [0x80, 0x40, 0x20, 0x10, 0x08, 0x01];
const INTERRUPT = { address: 0x30, flagRegister: TWCR, flagMask: TWINT, enableRegister: TWCR, enableMask: TWIE, constant: true };

// The data sheet's status codes. That for a NACK is 8 above that for an ACK.
const [STARTED, RESTARTED, WRITE_ADDRESSED, WRITTEN, LOST, READ_ADDRESSED, RECEIVED, IDLE] = [0x08, 0x10, 0x18, 0x28, 0x38, 0x40, 0x50, 0xf8];
const NACKED = 8;
/** A start waits for a free bus. This is how often it looks. */
const RETRY_CYCLES = 16000;

/**
 * A step for the bench, and what to do with its result once that step's time has passed.
 * @typedef {{ method: string, params: object, bits: number, finish(status: string, value: number): void }} Step
 */

export class Twi {
  /** @type {Step[]} */
  steps = [];
  /** Whether the bench has had a start, and no stop since. */
  holdsBus = false;
  #cpu;
  #clock;
  #pause;
  /** @type {object | undefined} The step under way. */
  #busyWith;

  /**
   * @param {import('avr8js').CPU} cpu
   * @param {import('avr8js').AVRClock} clock
   * @param {() => void} pause stops the CPU, so that `steps` are taken
   */
  constructor(cpu, clock, pause) {
    this.#cpu = cpu;
    this.#clock = clock;
    this.#pause = pause;
    const { data } = cpu;
    data[TWSR] = IDLE;
    data[TWDR] = 0xff;
    cpu.writeHooks[TWSR] = (value, old) => {
      data[TWSR] = (old & IDLE) | (value & 3);
      return true;
    };
    cpu.writeHooks[TWDR] = () => {
      data[TWCR] = data[TWCR] & TWINT ? data[TWCR] & ~TWWC : data[TWCR] | TWWC;
      return (data[TWCR] & TWWC) !== 0;
    };
    cpu.writeHooks[TWCR] = (value, old) => {
      data[TWCR] = (value & ~(TWINT | TWWC)) | (old & TWWC) | (old & ~value & TWINT);
      cpu.clearInterrupt(INTERRUPT, false);
      cpu.updateInterruptEnable(INTERRUPT, value);
      if (!(value & TWEN)) this.switchOff();
      else if (!(data[TWCR] & TWINT) && !this.#busyWith) this.#act((old & TWINT) !== 0);
      return true;
    };
  }

  get hertz() {
    const { data } = this.#cpu;
    return this.#clock.frequency / (16 + 2 * data[TWBR] * 4 ** (data[TWSR] & 3));
  }

  /** Ends whatever it is doing, and lets go of the bus. */
  switchOff() {
    this.#letGo();
    this.#busyWith = undefined;
    this.#setStatus(IDLE);
  }

  /** @param {boolean} goesOn whether the firmware has just cleared TWINT */
  #act(goesOn) {
    const { data } = this.#cpu;
    const status = data[TWSR] & IDLE;
    if (data[TWCR] & TWSTO) this.#stop();
    else if (data[TWCR] & TWSTA) this.#start();
    else if (!goesOn || !this.holdsBus) this.#setStatus(this.holdsBus ? status : IDLE);
    else if (status === STARTED || status === RESTARTED) this.#write(data[TWDR] & 1 ? READ_ADDRESSED : WRITE_ADDRESSED);
    else if (status < LOST) this.#write(WRITTEN);
    else this.#read((data[TWCR] & TWEA) !== 0);
  }

  #start() {
    const code = this.holdsBus ? RESTARTED : STARTED;
    this.holdsBus = true;
    this.#send('bus.start', {}, 1, (status) => {
      if (status === 'ok') return this.#report(code);
      this.#letGo();
      const waiting = {};
      this.#busyWith = waiting;
      this.#cpu.addClockEvent(() => this.#busyWith === waiting && this.#start(), RETRY_CYCLES);
    });
  }

  /** @param {number} code for an ACK */
  #write(code) {
    this.#send('bus.write', { value: this.#cpu.data[TWDR] }, 9, (status) => {
      // With SDA held low, the first 1 that is sent is lost too.
      const lost = status === 'arbitration-lost' || status === 'bus-busy';
      if (lost) this.#letGo();
      this.#report(lost ? LOST : status === 'ok' ? code : code + NACKED);
    });
  }

  /** @param {boolean} ack */
  #read(ack) {
    this.#send('bus.read', { ack }, 9, (_, value) => {
      this.#cpu.data[TWDR] = value;
      this.#report(ack ? RECEIVED : RECEIVED + NACKED);
    });
  }

  #stop() {
    const finish = () => {
      this.#cpu.data[TWCR] &= ~TWSTO;
      this.#setStatus(IDLE);
      if (this.#cpu.data[TWCR] & TWSTA) this.#start();
    };
    if (!this.holdsBus) return finish();
    this.holdsBus = false;
    this.#send('bus.stop', {}, 1, finish);
  }

  #letGo() {
    if (this.holdsBus) this.steps.push({ method: 'bus.stop', params: {}, bits: 1, finish: () => {} });
    this.holdsBus = false;
    this.#pause();
  }

  /**
   * @param {string} method
   * @param {object} params
   * @param {number} bits
   * @param {Step['finish']} finish
   */
  #send(method, params, bits, finish) {
    /** @type {Step} */
    const step = {
      method,
      params,
      bits,
      finish: (status, value) => {
        if (this.#busyWith !== step) return;
        this.#busyWith = undefined;
        finish(status, value);
      },
    };
    this.#busyWith = step;
    this.#setStatus(IDLE);
    this.steps.push(step);
    this.#pause();
  }

  /** @param {number} code */
  #report(code) {
    this.#setStatus(code);
    this.#cpu.setInterruptFlag(INTERRUPT);
  }

  /** @param {number} code */
  #setStatus(code) {
    this.#cpu.data[TWSR] = code | (this.#cpu.data[TWSR] & 3);
  }
}
