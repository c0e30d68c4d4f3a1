/** How much of this machine a rank may use, in Node. */
import { availableParallelism, cpus, freemem, totalmem } from 'node:os';
import type { World } from '../grid/world.ts';
import type { Machine } from './backend.ts';

export function thisMachine({ neighbours }: World): Machine {
  // Other systems do not count as free the memory that they would give up.
  const free = process.platform === 'linux' ? freemem() : totalmem();
  // A launcher may have bound each rank to cores of its own, or left them all to all.
  const allowed = availableParallelism();
  return {
    cores: Math.max(1, Math.min(allowed, Math.floor(Math.max(cpus().length, allowed) / neighbours))),
    bytes: Math.min(free, process.constrainedMemory() || free) / neighbours,
  };
}
