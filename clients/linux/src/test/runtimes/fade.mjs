// See fade.c. Node.js has no ioctl, so with-chip.py opens the bus as standard input. libuv's threads make the transfers.
import fs from 'node:fs';
import { stdout, hrtime } from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

const send = (...bytes) => promisify(fs.write)(0, Uint8Array.from(bytes));
const start = hrtime.bigint();
await send(1, 5);
for (let level = 5; level <= 250; level += 5) {
  await setTimeout(100);
  await send(0, level);
}
await send(2);
const fault = new Uint8Array(1);
fs.readSync(0, fault);
stdout.write(`fault ${fault[0]} after ${(hrtime.bigint() - start) / 1_000_000_000n} s\n`);
