// The serial port. avr8js has one too, but it has no buffers, and a write to its status register clears the flags.

const [UCSRA, UCSRB, UCSRC, UBRR, UDR] = [0xc0, 0xc1, 0xc2, 0xc4, 0xc6];
const [RXC, TXC, UDRE, DOR, U2X, MPCM] = [0x80, 0x40, 0x20, 0x08, 0x02, 0x01];
const [RXEN, TXEN, UCSZ2] = [0x10, 0x08, 0x04];
const [UPM1, USBS, UCSZ] = [0x20, 0x08, 0x06];
/** Two bytes in the buffer, and one in the shift register. */
const RECEIVE_DEPTH = 3;

/**
 * Each interrupt's enable bit is in the same place as its flag.
 * @param {number} address
 * @param {number} mask
 */
const interrupt = (address, mask) => ({ address, flagRegister: UCSRA, flagMask: mask, enableRegister: UCSRB, enableMask: mask, constant: mask !== TXC });
const [RECEIVED, EMPTY, SENT] = [interrupt(0x24, RXC), interrupt(0x26, UDRE), interrupt(0x28, TXC)];

export class Serial {
  /** @type {number[]} What it has sent. */
  output = [];
  #cpu;
  #input;
  /** @type {number[]} */
  #received = [];
  #isReceiving = false;
  /** How many bytes the shift register and the buffer behind it hold. */
  #sending = 0;

  /**
   * @param {import('avr8js').CPU} cpu
   * @param {number[]} input what it has yet to receive
   */
  constructor(cpu, input) {
    this.#cpu = cpu;
    this.#input = input;
    const { data } = cpu;
    data[UCSRA] = UDRE;
    data[UCSRC] = UCSZ;
    cpu.writeHooks[UCSRA] = (value, old) => {
      data[UCSRA] = (old & ~(U2X | MPCM)) | (value & (U2X | MPCM));
      cpu.clearInterruptByFlag(SENT, value);
      return true;
    };
    cpu.writeHooks[UCSRB] = (value) => {
      data[UCSRB] = value;
      if (!(value & RXEN)) this.#received.length = 0;
      if (!(value & RXEN)) cpu.clearInterrupt(RECEIVED);
      for (const each of [RECEIVED, EMPTY, SENT]) cpu.updateInterruptEnable(each, value);
      this.listen();
      return true;
    };
    cpu.writeHooks[UDR] = (value) => {
      if (data[UCSRB] & TXEN && data[UCSRA] & UDRE) this.#send(value);
      return true;
    };
    cpu.readHooks[UDR] = () => {
      if (this.#received.length <= 1) cpu.clearInterrupt(RECEIVED);
      data[UCSRA] &= ~DOR;
      return this.#received.shift() ?? 0;
    };
  }

  /** Starts on the next byte of the input, if there is one and the receiver is free for it. */
  listen() {
    const cpu = this.#cpu;
    if (this.#isReceiving || this.#input.length === 0 || !(cpu.data[UCSRB] & RXEN)) return;
    this.#isReceiving = true;
    cpu.addClockEvent(() => {
      const byte = this.#input.shift() ?? 0;
      this.#isReceiving = false;
      if (this.#received.length === RECEIVE_DEPTH) cpu.data[UCSRA] |= DOR;
      if (cpu.data[UCSRB] & RXEN) {
        this.#received[Math.min(this.#received.length, RECEIVE_DEPTH - 1)] = byte;
        cpu.setInterruptFlag(RECEIVED);
      }
      this.listen();
    }, this.#frameCycles());
  }

  /** @param {number} byte */
  #send(byte) {
    this.output.push(byte);
    if (++this.#sending === 1) this.#shiftOut();
    else this.#cpu.clearInterrupt(EMPTY);
  }

  #shiftOut() {
    this.#cpu.addClockEvent(() => {
      this.#cpu.setInterruptFlag(--this.#sending > 0 ? EMPTY : SENT);
      if (this.#sending > 0) this.#shiftOut();
    }, this.#frameCycles());
  }

  #frameCycles() {
    const { data, dataView } = this.#cpu;
    const dataBits = data[UCSRB] & UCSZ2 ? 9 : 5 + ((data[UCSRC] & UCSZ) >> 1);
    const bits = 1 + dataBits + (data[UCSRC] & UPM1 ? 1 : 0) + (data[UCSRC] & USBS ? 2 : 1);
    return bits * (data[UCSRA] & U2X ? 8 : 16) * ((dataView.getUint16(UBRR, true) & 0xfff) + 1);
  }
}
