// Controls that both follow the bench and change it. The bench never overwrites what the user is in the middle of.

import { element } from './dom.js';

/** A status that left the server before the user's last move must not pull the thumb back. */
const GRACE_MS = 400;

/**
 * While one value is on its way, only the latest of those that follow is kept.
 * @param {string} label
 * @param {number} max positions run from 0 to here
 * @param {(position: number) => Promise<unknown>} send
 */
export function slider(label, max, send) {
  const input = element('input', { type: 'range', min: 0, max, 'aria-label': label });
  let sending = false;
  let movedAt = -Infinity;
  const paint = () => input.style.setProperty('--fill', `${(100 * input.valueAsNumber) / max}%`);
  input.oninput = async () => {
    paint();
    if (sending) return;
    sending = true;
    for (let sent = NaN; sent !== input.valueAsNumber; ) {
      sent = input.valueAsNumber;
      await send(sent);
    }
    sending = false;
    movedAt = performance.now();
  };
  return {
    input,
    /**
     * @param {number} position
     * @param {string} text what a screen reader says for it
     */
    show(position, text) {
      input.setAttribute('aria-valuetext', text);
      if (sending || input.matches(':active') || performance.now() - movedAt < GRACE_MS) return;
      input.valueAsNumber = Math.round(position);
      paint();
    },
  };
}

/**
 * Enter sends the text. Escape, or leaving the box, gives up the edit.
 * @param {string} label
 * @param {(text: string) => Promise<unknown>} send gives `undefined` if the text is refused
 */
export function entry(label, send) {
  const input = element('input', { 'aria-label': label, autocomplete: 'off', spellcheck: 'false' });
  let edited = false;
  let latest = '';
  const settle = () => {
    edited = false;
    input.removeAttribute('aria-invalid');
  };
  const giveUp = () => {
    settle();
    input.value = latest;
  };
  input.oninput = () => (edited = true);
  input.onfocus = () => input.select();
  input.onblur = giveUp;
  input.onkeydown = async ({ key }) => {
    if (key === 'Escape') giveUp();
    if (key !== 'Enter') return;
    if (await send(input.value)) settle();
    else input.setAttribute('aria-invalid', 'true');
  };
  return {
    input,
    /** @param {string} text */
    show(text) {
      latest = text;
      if (!edited && input.value !== text) input.value = text;
    },
  };
}
