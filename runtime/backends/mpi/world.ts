/**
 * The ranks of an MPI job as a `World`. A rank that fails tells rank 0, whose next wait throws the same error. Rank 0
 * then tells all the others, so one message ends the job and nobody is left waiting.
 */
import type { LibraryHandle } from 'koffi';
import { readAsset } from '#assets';
import { CheckError, InputError } from '../../../common/errors.ts';
import type { Exchange, Parcel, World } from '../../grid/world.ts';
import { UnavailableError } from '../backend.ts';
import { findCompiler, loadC } from '../c/compiler.ts';
import { launched } from './launcher.ts';

const ALARM_BYTES = 8192;
const ERRORS = [Error, CheckError, InputError] as const;

const SIGNATURES = {
  join: 'void momentforge_join(void *)',
  send: 'void momentforge_send(void *, int, int)',
  receive: 'void momentforge_receive(void *, int, int)',
  shareCounts: 'void momentforge_share_counts(void *, void *)',
  share: 'void momentforge_share(void *, int, void *, void *, void *)',
  test: 'int momentforge_test()',
  raise: 'void momentforge_raise(void *, int, int)',
  wait: 'int momentforge_wait(void *, int, int)',
  leave: 'void momentforge_leave(int)',
} as const;

type Layer = Record<keyof typeof SIGNATURES, (...args: unknown[]) => number>;

/** MPI keeps the address, and the garbage collector may move a small array that has no buffer of its own. */
function pinned<T>(Type: { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer): T }, length: number): T {
  return new Type(new ArrayBuffer(length * Type.BYTES_PER_ELEMENT));
}

/** The kind of error as one digit, then its words. */
function encodeAlarm(error: unknown, rank: number): Uint8Array {
  const kind = ERRORS.findLastIndex((Kind) => error instanceof Kind);
  const text =
    kind > 0 ? `${kind}${(error as Error).message}` : `0on rank ${rank}: ${(error as Error)?.stack ?? error}`;
  return new TextEncoder().encode(text).slice(0, ALARM_BYTES);
}

class MpiWorld implements World {
  readonly rank: number;
  readonly size: number;
  readonly neighbours: number;
  private readonly layer: Layer;
  /** What MPI may still read or write, kept from the garbage collector. */
  private readonly inFlight: unknown[] = [];
  private readonly alarm = pinned(Uint8Array, ALARM_BYTES);
  private heard: Error | undefined;

  constructor(library: LibraryHandle) {
    const bound = Object.entries(SIGNATURES).map(([name, signature]): unknown[] => [name, library.func(signature)]);
    this.layer = Object.fromEntries(bound);
    const facts = pinned(Int32Array, 3);
    this.layer.join(facts);
    [this.rank, this.size, this.neighbours] = facts;
  }

  share(values: Float64Array): Float64Array[] {
    const [count, counts, starts] = [1, this.size, this.size + 1].map((length) => pinned(Int32Array, length));
    count[0] = values.length;
    this.start('shareCounts', count, counts);
    this.finish();
    for (let rank = 0; rank < this.size; rank++) starts[rank + 1] = starts[rank] + counts[rank];
    const [own, all] = [values.length, starts[this.size]].map((length) => pinned(Float64Array, length));
    own.set(values);
    if (all.length > 0) this.start('share', own, own.length, all, counts, starts);
    this.finish();
    return Array.from(counts, (_, rank) => all.subarray(starts[rank], starts[rank + 1]));
  }

  any(flag: boolean): boolean {
    return this.share(Float64Array.of(Number(flag))).some(([raised]) => raised === 1);
  }

  exchange(outgoing: readonly Parcel[], incoming: readonly Parcel[]): Exchange {
    const post = (name: 'send' | 'receive', { rank, values }: Parcel): void => {
      // Asking for an array's buffer pins it.
      const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
      this.start(name, words, words.length, rank);
    };
    for (const parcel of incoming) post('receive', parcel);
    for (const parcel of outgoing) post('send', parcel);
    return { nudge: () => void this.layer.test(), finish: () => this.finish() };
  }

  /** Spreads the news of a failure. Gives the error that ends the job, which is the one that rank 0 has. */
  fail(error: unknown): unknown {
    const text = encodeAlarm(error, this.rank);
    this.inFlight.push(text);
    if (this.rank === 0) {
      for (let rank = 1; rank < this.size; rank++) this.layer.raise(text, text.length, rank);
      return error;
    }
    if (!this.heard) {
      this.layer.raise(text, text.length, 0);
      this.listen(true);
    }
    return this.heard;
  }

  /** Waits for the other ranks to leave too. After a failure, it ends the process if they take too long. */
  leave(status: number): void {
    this.layer.leave(status);
  }

  private start(name: keyof Layer, ...args: unknown[]): void {
    if (this.heard) throw this.heard;
    this.inFlight.push(args);
    this.layer[name](...args);
  }

  private finish(): void {
    this.listen(false);
    if (this.heard) throw this.heard;
    this.inFlight.length = 0;
  }

  private listen(untilAlarm: boolean): void {
    const length = this.layer.wait(this.alarm, ALARM_BYTES, Number(untilAlarm));
    if (length === 0) return;
    const text = new TextDecoder().decode(this.alarm.subarray(0, length));
    this.heard = new ERRORS[Number(text[0])](text.slice(1));
  }
}

async function loadLayer(): Promise<LibraryHandle> {
  try {
    const advice = 'mpicc was not found; install an MPI with its headers (on Debian: libopenmpi-dev), or set MPICC';
    return await loadC(findCompiler('MPICC', ['mpicc'], advice), [], readAsset('runtime/backends/mpi/layer.c'), true);
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
    throw new InputError(`cannot use MPI: ${error.message}`, { cause: error });
  }
}

let started = false;

async function join(): Promise<MpiWorld> {
  if (started) throw new InputError('a process can start MPI only once; do all of its work in one call of withMpi');
  started = true;
  // UCX patches the calls for memory while Node's threads are in them, which crashes about one start in ten.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const world = new MpiWorld(await loadLayer());
  // Only at the exit, so that no rank can leave, and have the launcher end the job, before rank 0 has printed.
  process.once('exit', (status) => world.leave(status));
  const { size } = launched();
  if (world.size > 1 || size === 1) return world;
  throw new InputError(
    `cannot use MPI: ${size} ranks were started, but each finds itself alone; ` +
      'use the launcher of the MPI that mpicc belongs to, or set MPICC',
  );
}

/**
 * Starts MPI and runs `action` on every rank. If it throws on any, this rejects on all, with the same message.
 * The C layer is built with the system's `mpicc`.
 */
export async function withMpi<T>(action: (world: World) => Promise<T>): Promise<T> {
  const world = await join();
  try {
    const result = await action(world);
    // A rank that fails late must still be heard.
    world.any(false);
    return result;
  } catch (error) {
    throw world.fail(error);
  }
}
