// JSON-RPC over a WebSocket that reconnects by itself.

export const UNAUTHORIZED = -32001;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 2000;

/** The server has refused a request. */
export class Refusal extends Error {
  /** @param {{ code: number, message: string }} error */
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

/** The request's connection has gone. */
export class Disconnected extends Error {
  constructor() {
    super('the server is not connected');
  }
}

export class Rpc {
  /** @type {Map<number, { resolve: (result: any) => void, reject: (error: Error) => void }>} */
  #waiting = new Map();
  #lastId = 0;
  #retryMs = FIRST_RETRY_MS;
  #listener;
  #socket;

  /** @param {{ opened(): void, closed(): void, heard(event: BenchEvent): void }} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#socket = this.#connect();
  }

  /**
   * @template {keyof Results} M
   * @param {M} method
   * @param {object} [params]
   * @returns {Promise<Results[M]>}
   */
  call(method, params = {}) {
    if (this.#socket.readyState !== WebSocket.OPEN) return Promise.reject(new Disconnected());
    const id = ++this.#lastId;
    this.#socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  #connect() {
    const socket = new WebSocket(new URL('ws', location.href).href.replace(/^http/, 'ws'));
    socket.onopen = () => {
      this.#retryMs = FIRST_RETRY_MS;
      this.#listener.opened();
    };
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = () => {
      this.#waiting.forEach(({ reject }) => reject(new Disconnected()));
      this.#waiting.clear();
      this.#listener.closed();
      setTimeout(() => (this.#socket = this.#connect()), this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
    };
    return socket;
  }

  /** @param {{ id: number, params?: BenchEvent, result?: object, error?: { code: number, message: string } }} message */
  #receive({ id, params, result, error }) {
    if (params) this.#listener.heard(params);
    else if (error) this.#waiting.get(id)?.reject(new Refusal(error));
    else this.#waiting.get(id)?.resolve(result);
    this.#waiting.delete(id);
  }
}
