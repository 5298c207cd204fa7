// Connects, and keeps the bench that the address names on show.

import { greet, notify, offerNewBench } from './dialogs.js';
import { byId, find, setChoices } from './dom.js';
import { Disconnected, Refusal, Rpc } from './rpc.js';
import { Watch } from './watch.js';

const DEFAULT_BENCH = 'default';
const LIST_EVERY_MS = 2000;
const MAX_LISTED = 500;
const THEME_KEY = 'blemu-theme';

const picker = find('#bench', HTMLSelectElement);
/** @type {Watch | undefined} */
let watch;
/** @type {string[] | undefined} the built-in boards, once the server has let the page in */
let boards;
let isGone = false;
/** Counts changes of bench, so that one that has been overtaken gives way. */
let moves = 0;

const rpc = new Rpc({
  opened: () => attempt(start),
  closed() {
    boards = undefined;
    watch?.stop();
    byId('link').className = '';
    byId('link').textContent = 'reconnecting';
    freeze('The server is not answering. The page will carry on when it is back.');
  },
  heard: (event) => watch?.hear(event),
});

/** @type {Act} */
async function act(method, params) {
  notify('');
  return attempt(async () => {
    const result = await rpc.call(method, params);
    if ('status' in result && result.status !== 'ok') notify(`The transfer failed: ${result.status}`);
    return result;
  });
}

/**
 * @template T
 * @param {() => Promise<T>} work
 */
async function attempt(work) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) notify(error.message);
    else if (!(error instanceof Disconnected)) throw error;
    return undefined;
  }
}

async function start() {
  ({ boards } = await greet(rpc));
  byId('link').className = 'up';
  byId('link').textContent = 'connected';
  await showWanted();
}

const wanted = () => new URLSearchParams(location.hash.slice(1)).get('bench') ?? DEFAULT_BENCH;

async function showWanted() {
  if (!boards) return;
  try {
    await moveTo(() => rpc.call('bench.use', { bench: wanted() }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    notify(error.message);
    await moveTo(() => rpc.call('bench.use', { bench: DEFAULT_BENCH }));
  }
}

/** @param {() => Promise<{ bench: string }>} select a request that selects a bench */
async function moveTo(select) {
  // Time that was meant for this bench must not reach the next.
  watch?.pause();
  const { bench } = await select();
  const move = ++moves;
  watch?.stop();
  const [description, sweep] = await Promise.all([
    rpc.call('bench.describe'),
    rpc.call('scope.read'),
    rpc.call('events.subscribe'),
  ]);
  if (move !== moves) return;
  watch?.close();
  const shown = (watch = new Watch(rpc, act, description, sweep));
  isGone = false;
  freeze('');
  history.replaceState(null, '', bench === DEFAULT_BENCH ? location.pathname : `#bench=${bench}`);
  document.title = `${bench} · blemu`;
  byId('delete-bench').hidden = bench === DEFAULT_BENCH;
  shown.follow().catch((error) => {
    if (!(error instanceof Refusal || error instanceof Disconnected)) throw error;
    if (error instanceof Disconnected || move !== moves) return;
    isGone = true;
    freeze(`The bench ${bench} has ended; this is how it last looked. Pick another, or wait for one of the same name.`);
  });
  await listBenches();
  picker.value = bench;
}

/** @param {string} reason why the picture is not live; none if it is */
function freeze(reason) {
  byId('banner').textContent = reason;
  byId('banner').hidden = !reason;
  // The log and the scope are still worth reading after a bench or its server has ended.
  byId('main').inert = !watch;
  byId('manual').inert = Boolean(reason);
}

async function listBenches() {
  if (!boards) return;
  const { benches } = await rpc.call('bench.list');
  const name = watch?.name ?? DEFAULT_BENCH;
  const exists = benches.some(({ bench }) => bench === name);
  /** @type {[string, string][]} */
  const choices = benches
    .filter(({ bench }, index) => index < MAX_LISTED || bench === name)
    .map(({ bench, board }) => [bench, `${bench} · ${board}`]);
  setChoices(picker, exists ? choices : [...choices, [name, `${name} (ended)`]]);
  if (isGone && exists) await showWanted();
}

picker.onchange = () => (location.hash = `bench=${picker.value}`);
window.onhashchange = () => attempt(showWanted);
setInterval(() => attempt(listBenches), LIST_EVERY_MS);
byId('new-bench').onclick = () => offerNewBench(rpc, boards ?? [], watch?.name ?? DEFAULT_BENCH, moveTo);
byId('reset').onclick = () => act('bench.reset');
byId('delete-bench').onclick = async () => {
  if (!confirm(`Delete the bench ${watch?.name}? Programs that use it lose it.`)) return;
  if (isGone || (await act('bench.delete', { bench: watch?.name }))) location.hash = `bench=${DEFAULT_BENCH}`;
};

const theme = find('#theme', HTMLSelectElement);
theme.value = localStorage.getItem(THEME_KEY) ?? '';
document.documentElement.style.colorScheme = theme.value;
theme.onchange = () => {
  document.documentElement.style.colorScheme = theme.value;
  localStorage.setItem(THEME_KEY, theme.value);
};
