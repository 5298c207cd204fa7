// The scope's screen: a uPlot for each unit, stacked over one time axis, with one cursor.

import { byId, element, setText } from './dom.js';
import { bare, parts, quantity } from './format.js';
import uPlot from './vendor/uplot.js';

/** @typedef {{ time: number, label: string, isFault: boolean }} Marker */
/** @typedef {{ times: number[], values: number[][], from: number, to: number, markers: Marker[] }} Picture in seconds */

// The screens are dark in both themes, so these colours are fixed.
const STRING_COLOURS = ['#5cc8ff', '#ff8fb3', '#7ee2a0', '#ffb066', '#b9a2ff', '#5eead4', '#e4e86b', '#e5b8f4'];
const OTHER_COLOURS = ['#ffd166', '#5eead4', '#ff9d76', '#b9a2ff'];
const [INK, GRID, FAULT] = ['#93a1b5', '#1d2633', '#ff7b7b'];
const FONT = '11px ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** `least` is the smallest span that a lane shows, so that a flat trace is not blown up into noise. */
const LANES = [
  { unit: 'V', caption: 'VOUT', least: 1, height: 3, colour: 0 },
  { unit: 'A', caption: 'String current', least: 1e-3, height: 3, colour: 0 },
  { unit: 'ratio', caption: 'Dimming', least: 1, height: 2, colour: 1 },
  { unit: '°C', caption: 'Die temperature', least: 8, height: 2.4, colour: 2 },
];
const TIME_AXIS_HEIGHT = 26;

/**
 * The colour of a string's trace, which the panel repeats.
 * @param {Signal[]} signals the bench's
 * @param {Signal | undefined} current the string's
 */
export function stringColour(signals, current) {
  const place = signals.filter(({ name }) => /^string\d+\.current$/.test(bare(name))).findIndex((each) => each === current);
  return STRING_COLOURS[place % STRING_COLOURS.length];
}

export class Lanes {
  /** @type {Picture} */
  #picture = { times: [], values: [], from: 0, to: 1, markers: [] };
  /** @type {{ plot: uPlot, legend: HTMLElement, height: number, traces: { index: number, unit: string, value: HTMLElement }[] }[]} */
  #lanes = [];
  #screen = byId('scope');
  #resizing = new ResizeObserver(() => this.#resize());
  #onZoom;

  /**
   * @param {Signal[]} signals the bench's
   * @param {string[]} names those of a picture's values
   * @param {(range?: [number, number]) => void} onZoom called on a drag, and without a range on a double click
   */
  constructor(signals, names, onZoom) {
    this.#onZoom = onZoom;
    this.#screen.replaceChildren();
    this.#screen.ondblclick = () => onZoom();
    for (const lane of LANES) this.#add(lane, signals, names);
    this.#resizing.observe(this.#screen);
  }

  /** @param {Picture} picture */
  draw(picture) {
    this.#picture = picture;
    for (const { plot, traces } of this.#lanes) {
      plot.batch(() => {
        plot.setData([picture.times, ...traces.map(({ index }) => picture.values[index] ?? [])], false);
        plot.setScale('x', { min: picture.from, max: picture.to });
      });
    }
    this.#readOut();
  }

  close() {
    this.#resizing.disconnect();
    this.#lanes.forEach(({ plot }) => plot.destroy());
  }

  /**
   * @param {typeof LANES[number]} lane
   * @param {Signal[]} signals
   * @param {string[]} names
   */
  #add(lane, signals, names) {
    const own = signals.filter(({ name, unit }) => unit === lane.unit && names.includes(name));
    const isLast = lane === LANES.at(-1);
    const traces = own.map((signal, place) => {
      const colour = lane.unit === 'A' ? stringColour(signals, signal) : OTHER_COLOURS[(lane.colour + place) % OTHER_COLOURS.length];
      const value = element('span');
      const label = signal.name.replace(/string(\d+)\.current$|:?(?:vout|die-temperature)$/, '$1');
      const key = element('span', { title: signal.name }, element('b', {}, label), value);
      key.style.color = colour;
      return { index: names.indexOf(signal.name), unit: lane.unit, colour, value, key };
    });
    const caption = element('h3', {}, lane.unit === 'A' ? `${lane.caption}, mA` : lane.caption);
    const legend = element('div', { class: 'legend' }, caption, element('div', { class: 'keys' }, ...traces.map(({ key }) => key)));
    const node = element('div', { class: 'lane' }, legend);
    this.#screen.append(node);
    // A legend with many keys wraps, and the plots share the height that is left.
    this.#resizing.observe(legend);

    const axis = { stroke: INK, font: FONT, grid: { stroke: GRID, width: 1 }, ticks: { show: false } };
    // A sample holds until the next, which is taken only when something has changed.
    const paths = uPlot.paths.stepped?.({ align: 1 });
    const plot = new uPlot(
      {
        width: 300,
        height: 80,
        padding: [5, 24, isLast ? 0 : 5, 0],
        legend: { show: false },
        cursor: {
          y: false,
          points: { show: false },
          // Were the end of a drag shared too, each lane would zoom in once more.
          sync: { key: 'scope', filters: { pub: (type) => type !== 'mouseup' && type !== 'mousedown' } },
          drag: { setScale: false },
          bind: { dblclick: () => null },
        },
        scales: { x: { time: false }, y: { range: (_, min, max) => verticalRange(lane, min ?? 0, max ?? 0) } },
        axes: [
          { ...axis, space: 90, size: isLast ? TIME_AXIS_HEIGHT : 0, values: (_, ticks) => (isLast ? timeLabels(ticks) : []) },
          { ...axis, space: 20, size: 62, values: (_, ticks) => ticks.map((tick) => quantity(tick, lane.unit)) },
        ],
        series: [{}, ...traces.map(({ colour }) => ({ stroke: colour, width: 1.5, paths, points: { show: false }, fill: own.length === 1 ? `${colour}14` : undefined }))],
        hooks: {
          draw: [(self) => drawMarkers(self, this.#picture.markers, isLast)],
          setCursor: [() => this.#readOut()],
          setSelect: [(self) => this.#zoom(self)],
        },
      },
      [[], ...traces.map(() => [])],
      node,
    );
    this.#lanes.push({ plot, legend, height: lane.height, traces });
  }

  /** @param {uPlot} plot */
  #zoom(plot) {
    const { left, width } = plot.select;
    if (width < 4) return;
    const range = /** @type {[number, number]} */ ([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
    this.#lanes.forEach((lane) => lane.plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false));
    this.#onZoom(range);
  }

  /** The legends give the values under the cursor, or else the latest. */
  #readOut() {
    const { times, values, to } = this.#picture;
    for (const { plot, traces } of this.#lanes) {
      const left = plot.cursor.left ?? -1;
      const time = left < 0 ? to : plot.posToVal(left, 'x');
      const at = times.findLastIndex((each) => each <= time);
      for (const { index, unit, value } of traces) {
        const sample = values[index]?.[at];
        const text = sample === undefined ? '–' : unit === 'A' ? (sample * 1e3).toFixed(1) : parts(sample, unit).join(' ');
        setText(value, text);
        // A value keeps its greatest width. Otherwise a legend could wrap and unwrap, moving the plots under the cursor.
        if (text.length > (parseInt(value.style.minWidth) || 0)) value.style.minWidth = `${text.length}ch`;
      }
    }
  }

  #resize() {
    const legends = this.#lanes.reduce((sum, { legend }) => sum + legend.offsetHeight, 0);
    const spare = this.#screen.clientHeight - TIME_AXIS_HEIGHT - legends;
    const shares = LANES.reduce((sum, { height }) => sum + height, 0);
    this.#lanes.forEach(({ plot, height }, index) =>
      plot.setSize({
        width: this.#screen.clientWidth,
        height: Math.floor((spare * height) / shares) + (index === LANES.length - 1 ? TIME_AXIS_HEIGHT : 0),
      }),
    );
  }
}

/**
 * @param {typeof LANES[number]} lane
 * @param {number} min
 * @param {number} max
 * @returns {[number, number]}
 */
function verticalRange({ unit, least }, min, max) {
  const low = unit === '°C' ? Math.floor(min - least / 8) : 0;
  return [low, low + 1.12 * Math.max(max - low, least)];
}

/** @param {number[]} ticks */
function timeLabels(ticks) {
  const digits = Math.log10(Math.max(...ticks.map(Math.abs)) / (ticks[1] - ticks[0]));
  return ticks.map((tick) => quantity(tick, 's', Math.min(15, Math.max(4, Math.ceil(digits || 0) + 2))));
}

/**
 * @param {uPlot} plot
 * @param {Marker[]} markers
 * @param {boolean} withLabels
 */
function drawMarkers(plot, markers, withLabels) {
  const { ctx: pen, bbox: box } = plot;
  const pixel = uPlot.pxRatio;
  /** How far each row of labels is taken. A label that fits in none is left out. */
  const taken = [-Infinity, -Infinity, -Infinity];
  let lastX = NaN;
  pen.save();
  pen.font = FONT.replace('11px', `${10 * pixel}px`);
  pen.textAlign = 'left';
  pen.textBaseline = 'top';
  pen.lineWidth = pixel;
  pen.setLineDash([3 * pixel, 3 * pixel]);
  for (const { time, label, isFault } of markers) {
    const x = Math.round(plot.valToPos(time, 'x', true)) + 0.5;
    if (x < box.left || x > box.left + box.width + 1) continue;
    pen.strokeStyle = pen.fillStyle = isFault ? FAULT : INK;
    if (x !== lastX) {
      pen.beginPath();
      pen.moveTo(x, box.top);
      pen.lineTo(x, box.top + box.height);
      pen.stroke();
    }
    lastX = x;
    if (!withLabels) continue;
    const width = pen.measureText(label).width;
    const left = Math.min(x + 4 * pixel, box.left + box.width - width);
    const row = taken.findIndex((end) => end < left);
    if (row < 0) continue;
    taken[row] = left + width + 4 * pixel;
    pen.fillText(label, left, box.top + 11 * row * pixel);
  }
  pen.restore();
}
