/**
 * The whole state of a run in a file, the same from every back end, thread count and number of ranks. Every later
 * release must read what this one writes: docs/case-files.md lays out the format, and test/fixtures holds a sample.
 */
import { createHash } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { z } from 'zod';
import { InputError } from '../../../common/errors.ts';
import { fileError } from '../../../common/files.ts';
import type { Kernel, Precision, Reals } from '../../../common/kernel.ts';
import { listOf } from '../../../common/text.ts';
import { REALS } from '../../../runtime/backends/backend.ts';
import type { Box } from '../../../runtime/grid/box.ts';
import { product, roundUp, sizeOf, volumeOf } from '../../../runtime/grid/box.ts';
import { ALONE, type World } from '../../../runtime/grid/world.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { slabs, wholeGrid } from './boxes.ts';
import { differences, type Identity } from './identity.ts';
import { relevelled } from './level.ts';
import { migrated } from './migration.ts';

const MAGIC = 'MFORGECK';
const VERSION = 1;
/** The magic word, the version and the length of the header. */
const PREAMBLE_BYTES = MAGIC.length + 8;
const CHECKSUM_BYTES = 32;
/** The populations start on a multiple of this, so that other programs can map them. */
const ALIGNMENT = 64;

/** Other keys are passed over, so a later release may add some. */
const headerSchema = z.object({
  step: z.int().min(0),
  precision: z.enum(['f32', 'f64']),
  size: z.array(z.int().min(1)).readonly(),
  velocities: z.array(z.array(z.int()).readonly()).readonly(),
  weights: z.array(z.number()).readonly(),
  /** How much more than 1 the density would be if pressures were counted from 0. */
  level: z.number().optional(),
  case: z.record(z.string(), z.unknown()).readonly(),
});

type Header = z.output<typeof headerSchema>;

/** A header, and where the populations start. */
type Contents = Header & { readonly start: number };

export interface Checkpoint {
  readonly step: number;
  readonly precision: Precision;
  /** `level` is the case's pressure level, as a density on the lattice. */
  restore(simulation: Simulation, level?: number): Promise<void>;
}

function encodeHeader(header: Header): Buffer {
  const json = JSON.stringify(header);
  const bytes = Buffer.alloc(roundUp(PREAMBLE_BYTES + Buffer.byteLength(json), ALIGNMENT), ' ');
  bytes.write(MAGIC);
  bytes.writeUInt32LE(VERSION, MAGIC.length);
  bytes.writeUInt32LE(bytes.length - PREAMBLE_BYTES, MAGIC.length + 4);
  bytes.write(json, PREAMBLE_BYTES);
  return bytes;
}

function decodeHeader(bytes: Buffer): Header | undefined {
  try {
    return headerSchema.parse(JSON.parse(bytes.toString()));
  } catch {
    return undefined;
  }
}

export async function* checkpointChunks(
  simulation: Simulation,
  identity: Identity,
  level = 0,
): AsyncGenerator<Uint8Array> {
  const { step, precision, size, kernel } = simulation;
  const { velocities, weights } = kernel;
  const header = encodeHeader({
    step,
    precision,
    size,
    velocities,
    weights,
    level: level || undefined,
    case: identity,
  });
  const hash = createHash('sha256').update(header);
  yield header;
  for (const box of slabs(wholeGrid(size))) {
    const { buffer, byteOffset, byteLength } = await simulation.populations(box);
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    hash.update(bytes);
    yield bytes;
  }
  yield hash.digest();
}

async function reading<T>(path: string, action: (file: FileHandle) => Promise<T>): Promise<T> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    return await action(file);
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    await file?.close();
  }
}

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

function bytesPerCell({ precision, velocities }: Header): number {
  return velocities.length * REALS[precision].BYTES_PER_ELEMENT;
}

/** `end` is where the checksum starts. */
async function checksumHolds(file: FileHandle, end: number): Promise<boolean> {
  const hash = createHash('sha256');
  const stream = file.createReadStream({ start: 0, end: end - 1, highWaterMark: 2 ** 22, autoClose: false });
  for await (const chunk of stream) hash.update(chunk);
  return hash.digest().equals(await bytesAt(file, end, CHECKSUM_BYTES));
}

/** Rank 0 reads the whole file to check it, while the others wait. */
async function inspect(path: string, file: FileHandle, world: World): Promise<Contents> {
  const preamble = await bytesAt(file, 0, PREAMBLE_BYTES);
  if (preamble.length < PREAMBLE_BYTES || preamble.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw new InputError(`${path} is not a momentforge checkpoint, or its start is damaged`);
  }
  const [version, length] = [0, 4].map((offset) => preamble.readUInt32LE(MAGIC.length + offset));
  if (version !== VERSION) {
    throw new InputError(
      `the checkpoint ${path} is damaged or from a later release: ` +
        `it has format version ${version}, and this momentforge reads version ${VERSION}`,
    );
  }
  const damaged = (reason: string): InputError => new InputError(`the checkpoint ${path} is damaged: ${reason}`);
  const [start, end] = [PREAMBLE_BYTES + length, (await file.stat()).size - CHECKSUM_BYTES];
  if (world.any(world.rank === 0 && !(start < end && (await checksumHolds(file, end))))) {
    throw damaged('its checksum does not match, so it was cut short or altered');
  }
  const header = decodeHeader(await bytesAt(file, PREAMBLE_BYTES, length));
  if (header && end - start === product(header.size) * bytesPerCell(header)) return { ...header, start };
  throw damaged('its header does not describe its contents');
}

/** Reads row by row, or a plane at a time where the box spans whole rows. */
async function readBox(file: FileHandle, contents: Contents, box: Box): Promise<Reals> {
  const [[nx, ny = 1], [x0, y0 = 0, z0 = 0], [width, height = 1]] = [contents.size, box.from, sizeOf(box)];
  const [cells, perCell] = [volumeOf(box), bytesPerCell(contents)];
  const bytes = new Uint8Array(cells * perCell);
  const run = width === nx ? width * height : width;
  for (let cell = 0; cell < cells; cell += run) {
    const row = cell / width;
    const first = x0 + nx * (y0 + (row % height) + ny * (z0 + Math.floor(row / height)));
    await file.read(bytes, cell * perCell, run * perCell, contents.start + first * perCell);
  }
  return new REALS[contents.precision](bytes.buffer);
}

/** The same case with the layout of scalars that an older checkpoint may have. */
type Compact = () => { readonly identity: Identity; readonly kernel: Kernel };

/** Refuses a file that is damaged or belongs to another case. */
export async function openCheckpoint(
  path: string,
  identity: Identity,
  world: World = ALONE,
  compact?: Compact,
): Promise<Checkpoint> {
  const contents = await reading(path, (file) => inspect(path, file, world));
  const former = contents.case.scheme === identity.scheme ? undefined : compact?.();
  const different = differences(
    former && contents.case.scheme === former.identity.scheme ? former.identity : identity,
    contents.case,
  );
  if (different.length > 0) {
    throw new InputError(
      `the checkpoint ${path} belongs to another case, which differs in ${listOf(different, 'and')}; ` +
        'only steps, duration, steady and output may change',
    );
  }
  const { step, precision } = contents;
  return {
    step,
    precision,
    restore: (simulation, level = 0) =>
      reading(path, async (file) => {
        const [stored, shift] = [
          async (box: Box): Promise<Reals> => {
            const populations = await readBox(file, contents, box);
            return former ? migrated(populations, former.kernel, simulation.kernel) : populations;
          },
          level - (contents.level ?? 0),
        ];
        await simulation.restore(
          step,
          Math.abs(shift) <= 1e-12 * Math.abs(level) ? stored : await relevelled(stored, shift, simulation),
        );
      }),
  };
}
