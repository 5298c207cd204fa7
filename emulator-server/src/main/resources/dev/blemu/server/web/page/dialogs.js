// What the page asks of the user, and tells them.

import { byId, find, setChoices } from './dom.js';
import { Refusal, UNAUTHORIZED } from './rpc.js';

/** @import { Rpc } from './rpc.js' */

const NOTICE_MS = 8000;
const TOKEN_KEY = 'blemu-token';
let noticeTimer = 0;

/** @param {string} text none takes the notice away */
export function notify(text) {
  byId('notice').textContent = text;
  clearTimeout(noticeTimer);
  if (text) noticeTimer = setTimeout(() => notify(''), NOTICE_MS);
}

/**
 * Says hello, asking for the token until the server is content. The token stays in this tab, and out of every URL.
 * @param {Rpc} rpc
 */
export async function greet(rpc) {
  const dialog = find('#unlock', HTMLDialogElement);
  const input = find('#token', HTMLInputElement);
  for (let token = sessionStorage.getItem(TOKEN_KEY); ; token = input.value.trim()) {
    try {
      const hello = await rpc.call('hello', { token });
      if (token) sessionStorage.setItem(TOKEN_KEY, token);
      input.value = '';
      dialog.close();
      return hello;
    } catch (error) {
      if (!(error instanceof Refusal) || error.code !== UNAUTHORIZED) throw error;
    }
    find('#unlock .problem', HTMLElement).textContent = token ? 'That token is wrong.' : '';
    input.value = '';
    if (!dialog.open) dialog.showModal();
    await new Promise((resolve) => (dialog.onclose = resolve));
  }
}

/**
 * @param {Rpc} rpc
 * @param {string[]} boards the built-in ones
 * @param {string} like the bench whose board and settings are on offer too
 * @param {(create: () => Promise<{ bench: string }>) => Promise<void>} moveTo
 */
export function offerNewBench(rpc, boards, like, moveTo) {
  const dialog = find('#create', HTMLDialogElement);
  const form = find('#create form', HTMLFormElement);
  const problem = find('#create .problem', HTMLElement);
  setChoices(find('#create [name=board]', HTMLSelectElement), [
    ['', `as on ${like}`],
    ...boards.map((board) => /** @type {[string, string]} */ ([board, board])),
  ]);
  problem.textContent = '';
  byId('cancel-create').onclick = () => dialog.close();
  form.onsubmit = async (event) => {
    event.preventDefault();
    const given = Object.fromEntries([...new FormData(form)].filter(([, value]) => value));
    try {
      await moveTo(() => rpc.call('bench.create', { ...given, keep: true, like: given.board ? null : like }));
      form.reset();
      dialog.close();
    } catch (error) {
      problem.textContent = error instanceof Error ? error.message : String(error);
    }
  };
  dialog.showModal();
}
