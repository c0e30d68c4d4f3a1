/** How much of this machine a rank may use, in Node. */
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, freemem, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import type { World } from '../grid/world.ts';
import type { Machine } from './backend.ts';

/** Gives the text of a file of the kernel's, or nothing if there is none. */
export type ReadFile = (path: string) => string | undefined;

const readSystem: ReadFile = (path) => {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
};

/** The control groups that hold this process, from its own up to the root. Slurm puts its limits on a parent. */
function groupsOf(read: ReadFile, controller: string): string[] {
  return [...(read('/proc/self/cgroup') ?? '').matchAll(/^\d+:([^:]*):(\/.*)$/gm)].flatMap(([, names, path]) => {
    if (names !== '' && !names.split(',').includes(controller)) return [];
    const paths = [path];
    while (paths[0] !== '/') paths.unshift(dirname(paths[0]));
    return paths.map((ancestor) => join('/sys/fs/cgroup', names, ancestor));
  });
}

/** The least that any of those groups allows, in either version of their interface. */
export function groupLimits(read: ReadFile = readSystem): { bytes: number; cores: number } {
  const least = (values: readonly number[]): number => Math.min(...values.filter((value) => value > 0));
  const bytes = groupsOf(read, 'memory').flatMap((group) =>
    ['memory.max', 'memory.limit_in_bytes'].map((name) => Number(read(join(group, name)))),
  );
  const cores = groupsOf(read, 'cpu').map((group) => {
    const [quota, period] =
      read(join(group, 'cpu.max'))?.split(' ') ??
      ['quota', 'period'].map((name) => read(join(group, `cpu.cfs_${name}_us`)));
    return Math.ceil(Number(quota) / Number(period));
  });
  return { bytes: least(bytes), cores: least(cores) };
}

export function lastCache(read: ReadFile = readSystem): Machine['cache'] {
  const folder = [3, 2]
    .map((index) => `/sys/devices/system/cpu/cpu0/cache/index${index}`)
    .find((path) => read(`${path}/size`));
  const [, size, unit] = /^(\d+)([KM])/.exec(read(`${folder}/size`) ?? '') ?? [];
  if (!size) return undefined;
  const ranges = (read(`${folder}/shared_cpu_list`) ?? '0').split(',').map((range) => range.split('-').map(Number));
  return {
    bytes: Number(size) * 2 ** (unit === 'K' ? 10 : 20),
    cores: ranges.reduce((sum, [from, to = from]) => sum + to - from + 1, 0),
  };
}

export function thisMachine({ neighbours }: World): Machine {
  // Other systems do not count as free the memory that they would give up.
  const free = process.platform === 'linux' ? freemem() : totalmem();
  // A launcher may have bound each rank to cores of its own, or left them all to all.
  const allowed = availableParallelism();
  const limits = groupLimits();
  return {
    cores: Math.max(
      1,
      Math.min(allowed, Math.floor(Math.min(Math.max(cpus().length, allowed), limits.cores) / neighbours)),
    ),
    bytes: Math.min(free, process.constrainedMemory() || free, limits.bytes) / neighbours,
    cache: lastCache(),
  };
}
