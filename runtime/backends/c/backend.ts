/** The `c` back end: the kernel's C and driver.c, compiled on the spot and called through koffi. */
import type { LibraryHandle } from 'koffi';
import { readAsset } from '#assets';
import type { Precision, Variant } from '../../../common/kernel.ts';
import { driveWidth, speciesOf } from '../../../common/species.ts';
import { DAMPED, NEGATIVE } from '../../boundaries/walls/tables.ts';
import { LINE_BYTES, patternOf } from '../../grid/layout.ts';
import { type Backend, formatBytes, type Job, UnavailableError } from '../backend.ts';
import { openCpu } from '../cpu/open.ts';
import type { Memory, Workspace } from '../cpu/workspace.ts';
import { FOR_THIS_PROCESSOR, findCompiler, loadC } from './compiler.ts';
import { preferHugePages } from './pages.ts';

/** Compiles C that computes in `precision`, with OpenMP unless one thread is all that is wanted. */
export function loadNumerics(
  source: string,
  precision: Precision,
  threads?: number,
  fused: boolean = true,
): Promise<LibraryHandle> {
  const compiler = findCompiler(
    'CC',
    ['cc', 'gcc', 'clang'],
    'no C compiler was found; install gcc or clang, or set CC',
  );
  const flags = [
    FOR_THIS_PROCESSOR,
    `-ffp-contract=${fused ? 'fast' : 'off'}`,
    ...(precision === 'f64' ? ['-DMOMENTFORGE_F64'] : []),
  ];
  // GCC's threads spin for milliseconds between passes, which stalls a small grid when another program takes a core.
  if (!process.env.OMP_WAIT_POLICY) process.env.GOMP_SPINCOUNT ??= '2000';
  const threaded = loadC(compiler, [...flags, '-fopenmp'], source);
  return threads === 1 ? threaded.catch(() => loadC(compiler, flags, source)) : threaded;
}

export function allocateLines(koffi: typeof import('koffi'), bytes: number): Memory {
  try {
    const buffer = new ArrayBuffer(bytes + LINE_BYTES);
    return { buffer, offset: LINE_BYTES - Number(koffi.address(buffer) % BigInt(LINE_BYTES)) };
  } catch (error) {
    throw new UnavailableError(`the system would not give ${formatBytes(bytes)} of memory`, { cause: error });
  }
}

interface Compiled {
  readonly driver: LibraryHandle;
  /** The address of the kernel's `collide_rows`. */
  readonly collide: number | bigint;
}

/** The driver takes five times as long to compile as a kernel, so it is a library of its own, which kernels share. */
export async function compileKernel(
  { kernel, precision, threads }: Pick<Job, 'kernel' | 'precision' | 'threads'>,
  variant: Variant,
): Promise<Compiled> {
  if (!kernel.c) throw new UnavailableError(`this build of ${kernel.name} has no C`);
  const species = speciesOf(kernel).map(
    ({ first, count, scalar }) => `{${first}, ${count}, ${Number(scalar === undefined)}}`,
  );
  const shape = `#define GRID_Q ${kernel.velocities.length}\n#define GRID_DRIVES ${driveWidth(kernel)}\n#define GRID_SPECIES ${species}`;
  const parts = ['grid', 'walls', 'relay', 'driver'].map((name) => readAsset(`runtime/backends/c/${name}.c`));
  // Its loops come in several forms, which must round alike.
  const driver = await loadNumerics([shape, ...parts].join('\n'), precision, threads, false);
  const address = 'int64_t momentforge_collide(void) { return (intptr_t)collide_rows; }';
  const library = await loadNumerics(`${kernel.c(variant)}\n${address}\n`, precision, threads);
  return { driver, collide: library.func('int64_t momentforge_collide()')() };
}

/** The struct `Grid` of grid.c, in which every member takes 64 bits. The first is left for the kernel. */
function describe(work: Workspace, addressOf: (memory: ArrayBufferView | ArrayBufferLike) => bigint): BigInt64Array {
  const { layout, forceLayout, stencil } = work;
  const realAt = (index: number): bigint => addressOf(work.buffer) + BigInt(index * work.rates.BYTES_PER_ELEMENT);
  const arrays = [
    work.uniformForces,
    work.rates,
    work.faults,
    work.wraps,
    work.mail,
    work.rows,
    work.programs,
    work.operations,
    work.coefficients,
    work.timedConstants,
    work.products,
    work.mixedForces,
    work.wallRows,
    work.wallLinks,
    work.spans,
    work.slopes,
    work.pushes,
    work.wallMail,
    work.wallTaken,
  ];
  const members = [
    0,
    ...layout.size,
    ...[layout, forceLayout].flatMap(({ origin, rowStride, slotStride, planeStride }) => [
      origin,
      rowStride,
      slotStride,
      planeStride,
    ]),
    realAt(work.populationsAt),
    realAt(work.forcesAt),
    ...arrays.map(({ byteOffset }) => addressOf(work.buffer) + BigInt(byteOffset)),
    work.threads,
    stencil.reach,
    work.wraps.length / 3,
    work.mail.length / 2,
    work.timedCount,
    work.stripRows,
    ...[work.wallRows, work.slopes, work.pushes].map(({ length }) => Number(length > 0)),
    work.rest,
    Number(work.rest >= 0 && work.pushes.length === 0 && !work.wallLinks.some((word) => word & (DAMPED | NEGATIVE))),
    ...[0, 1]
      .map((parity) => patternOf(layout, stencil, parity))
      .flatMap(({ rows, planes, offsets }) => [...rows, ...planes, ...offsets]),
  ];
  return BigInt64Array.from(members, BigInt);
}

export const cBackend: Backend = async (job) => {
  // Before any work on the grid, so that `auto` moves on quickly if there is no compiler.
  const compiled = await compileKernel(job, job.variant).catch((error) => {
    // Apple's compiler has no OpenMP. Who asks for `c` gets one thread, but `auto` does better with `wasm`.
    if (!job.named || job.threads !== undefined) throw error;
    return undefined;
  });
  if (!compiled) return cBackend({ ...job, threads: 1 });
  const koffi = await import('koffi');

  return openCpu(job, {
    threaded: true,
    cellsPerThread: 2 ** 13,
    checkBytes() {},
    allocate: (bytes) => allocateLines(koffi, bytes),
    async hire(workspace) {
      const grid = describe(workspace, koffi.address);
      await preferHugePages(workspace.buffer);
      compiled.driver.func('void momentforge_claim(void *)')(grid);
      const sweep = compiled.driver.func(
        'void momentforge_run(void *, void *, void *, int, int, int, int, int, int, int)',
      );
      return {
        async load(variant) {
          grid[0] = BigInt((await compileKernel(job, variant)).collide);
        },
        run({ schedule: { tasks, starts, depth, phases }, first, repeats, steps, parity, forceStep }) {
          sweep(grid, tasks, starts, depth, phases, first, repeats, steps, parity, forceStep);
        },
        dispose() {},
      };
    },
  });
};
