// The parts of protocol-spec/SPEC.md that the page reads.

interface Summary {
  bench: string;
  board: string;
  clock: 'manual' | 'realtime';
  corner: 'min' | 'typ' | 'max' | 'random';
  seed: number;
}

interface Description extends Summary {
  description: string;
  chips: Chip[];
  devices?: Device[];
  registers: Register[];
  signals: Signal[];
  faults: FaultKind[];
}

interface Chip {
  name: string;
  part: string;
  address?: number;
  strings: { string: number; leds: number }[];
}

interface Device {
  name: string;
  type: string;
  address: number;
  bus?: string;
}

interface Register {
  name: string;
  chip: string;
  address: number;
  register: number;
  writable: boolean;
  fields: Field[];
}

interface Field {
  name: string;
  bit: number;
  width: number;
  description: string;
}

interface Signal {
  name: string;
  chip?: string;
  kind: 'input' | 'output' | 'probe';
  unit: string;
  accepts?: string[];
  description: string;
  role?: string;
  range?: SliderRange;
}

interface SliderRange {
  min: number;
  max: number;
  unit: string;
}

interface FaultKind {
  kind: string;
  on: 'bus' | 'circuit';
  description: string;
  keys: FaultKey[];
}

interface FaultKey {
  name: string;
  description: string;
  required: boolean;
  example: string;
  unit?: string;
}

interface Fault {
  id: number;
  kind: string;
  active: boolean;
  chip?: string;
  string?: number;
  leds?: number;
  struck?: number;
  [key: string]: string | number | boolean | undefined;
}

interface Warning {
  nanos: number;
  code: string;
  message: string;
  advice: string;
  count?: number;
}

interface Status extends Summary {
  nanos: number;
  registers: Record<string, number | undefined>;
  signals: Record<string, number | string | undefined>;
  drives: Record<string, string | undefined>;
  faults: Fault[];
  warnings: Warning[];
}

interface Outcome {
  status: string;
  message?: number;
  byte?: number;
}

interface Transfer extends Outcome {
  chips?: string[];
  messages: { address: number; write?: number[]; read?: number }[];
  data: number[][];
}

type TimedEvent = { bench: string; nanos: number } & (
  | ({ type: 'transfer' } & Transfer)
  | ({ type: 'warning' } & Warning)
  | { type: 'state'; signal: string; from: string; to: string }
  | { type: 'fault'; id: number; kind: string; change: string }
  | { type: 'pin'; signal: string; drive: string }
  | { type: 'time'; change: string; cycles?: number; periodNanos?: number }
);

type BenchEvent = TimedEvent | { type: 'missed'; count: number };

interface Samples {
  signals: string[];
  nanos: number[];
  values: number[][];
}

interface Sweep extends Samples {
  next: number;
  status: Status;
  startUps: number;
}

interface StartUp extends Samples {
  startUps: number;
  complete: boolean;
  events: TimedEvent[];
}

/** What each method that the page calls gives back. */
interface Results {
  hello: { version: string; boards: string[] };
  'bench.create': { bench: string };
  'bench.use': { bench: string };
  'bench.delete': object;
  'bench.list': { benches: Summary[] };
  'bench.describe': Description;
  'bench.reset': object;
  'clock.advance': object;
  'events.subscribe': object;
  'fault.inject': object;
  'fault.clear': object;
  'scope.read': Sweep;
  'scope.startUp': StartUp;
  'signal.set': object;
  'smbus.writeByteData': Outcome;
}

/** Sends a request on the user's behalf. A refusal is shown to them, and gives `undefined`. */
type Act = <M extends keyof Results>(method: M, params?: object) => Promise<Results[M] | undefined>;

/** A part of the page, built for one bench. */
type View = (status: Status) => void;
