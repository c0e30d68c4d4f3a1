/**
 * The whole state of a run in a file, the same from every back end, thread count and number of ranks.
 *
 * `MFORGECK`, the format version and the header's length as little-endian 32-bit integers, the header as JSON, the Q
 * departures of each cell with x running fastest, and the SHA-256 of all that.
 */

import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { InputError } from '../../common/errors.ts';
import { fileError } from '../../common/files.ts';
import type { Precision, Reals } from '../../common/kernel.ts';
import { listOf } from '../../common/text.ts';
import type { Box } from '../flow.ts';
import { sizeOf, volumeOf } from '../grid/box.ts';
import type { Simulation } from '../simulation.ts';
import { ALONE, type World } from '../world.ts';
import { slabs, wholeGrid } from './boxes.ts';

const MAGIC = 'MFORGECK';
const VERSION = 1;
const PREAMBLE = MAGIC.length + 8;
const CHECKSUM = 32;

/** A digest for each part of a case that a resumed run must share, under the part's name. */
export type Identity = Readonly<Record<string, string>>;

interface Header {
  readonly step: number;
  readonly precision: Precision;
  readonly size: readonly number[];
  readonly directions: number;
  readonly identity: Identity;
}

export interface Checkpoint {
  readonly step: number;
  readonly precision: Precision;
  restore(simulation: Simulation): Promise<void>;
}

export async function* checkpointChunks(simulation: Simulation, identity: Identity): AsyncGenerator<Uint8Array> {
  const { step, precision, size, kernel } = simulation;
  const header: Header = { step, precision, size, directions: kernel.weights.length, identity };
  const json = Buffer.from(JSON.stringify(header));
  const start = Buffer.concat([Buffer.from(MAGIC), new Uint8Array(Uint32Array.of(VERSION, json.length).buffer), json]);
  const hash = createHash('sha256').update(start);
  yield start;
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

async function checksumHolds(path: string, file: FileHandle): Promise<boolean> {
  const end = (await file.stat()).size - CHECKSUM;
  if (end < PREAMBLE) return false;
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { end: end - 1, highWaterMark: 2 ** 22 })) hash.update(chunk);
  return hash.digest().equals(await bytesAt(file, end, CHECKSUM));
}

/** Rank 0 reads the whole file to check it, while the others wait. */
async function readHeader(path: string, file: FileHandle, world: World): Promise<{ header: Header; start: number }> {
  const preamble = await bytesAt(file, 0, PREAMBLE);
  if (preamble.length < PREAMBLE || preamble.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw new InputError(`${path} is not a momentforge checkpoint, or its start is damaged`);
  }
  const [version, length] = [preamble.readUInt32LE(MAGIC.length), preamble.readUInt32LE(MAGIC.length + 4)];
  if (version !== VERSION) {
    throw new InputError(
      `${path} is a checkpoint of format version ${version}; this momentforge reads version ${VERSION}`,
    );
  }
  if (world.any(world.rank === 0 && !(await checksumHolds(path, file)))) {
    throw new InputError(`the checkpoint ${path} is damaged or cut short: its checksum does not match`);
  }
  return { header: JSON.parse((await bytesAt(file, PREAMBLE, length)).toString()), start: PREAMBLE + length };
}

/** Reads row by row, or a plane at a time where the box spans whole rows. */
async function readBox(
  file: FileHandle,
  { size, precision, directions }: Header,
  start: number,
  box: Box,
): Promise<Reals> {
  const [[nx, ny = 1], [x0, y0 = 0, z0 = 0], [width, height = 1]] = [size, box.from, sizeOf(box)];
  const cells = volumeOf(box);
  const values = new (precision === 'f32' ? Float32Array : Float64Array)(cells * directions);
  const perCell = directions * values.BYTES_PER_ELEMENT;
  const run = width === nx ? width * height : width;
  for (let cell = 0; cell < cells; cell += run) {
    const row = cell / width;
    const first = x0 + nx * (y0 + (row % height) + ny * (z0 + Math.floor(row / height)));
    await file.read(
      new Uint8Array(values.buffer, cell * perCell, run * perCell),
      0,
      run * perCell,
      start + first * perCell,
    );
  }
  return values;
}

/** Refuses a file that is damaged or belongs to another case. */
export async function openCheckpoint(path: string, identity: Identity, world: World = ALONE): Promise<Checkpoint> {
  const { header, start } = await reading(path, (file) => readHeader(path, file, world));
  const different = Object.keys(identity).filter((part) => header.identity[part] !== identity[part]);
  if (different.length > 0) {
    throw new InputError(
      `the checkpoint ${path} belongs to another case, which differs in ${listOf(different, 'and')}; ` +
        'only steps, duration, steady and output may change',
    );
  }
  return {
    step: header.step,
    precision: header.precision,
    restore: (simulation) =>
      reading(path, (file) => simulation.restore(header.step, (box) => readBox(file, header, start, box))),
  };
}
