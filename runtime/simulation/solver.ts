/** A simulation over any back end: it keeps the time, feeds the stepper its batches, and reads the grid by boxes. */
import { InputError } from '../../common/errors.ts';
import type { Kernel, Precision, Reals, Variant } from '../../common/kernel.ts';
import { type Omega, type Parameters, type Relaxation, relaxationOf } from '../../common/rates.ts';
import { scalarsOf } from '../../common/species.ts';
import {
  type BackendName,
  type Batch,
  type Block,
  type Job,
  REALS,
  type Stepper,
  type Store,
} from '../backends/backend.ts';
import type { Boundaries } from '../boundaries/rule.ts';
import type { Box, Vector } from '../grid/box.ts';
import { cellAt, copyCells, volumeOf } from '../grid/box.ts';
import { fromStorage } from '../grid/domain.ts';
import type { Parcel, World } from '../grid/world.ts';
import { type Drive, driveOf } from './drive.ts';
import type { Flow } from './flow.ts';
import { boxWithin, checkCount } from './inputs.ts';
import { LoadGauge, type Loads } from './loads.ts';
import { collider, fieldReader, populationReader, type Reader } from './measure.ts';
import { DivergenceError, type Fields, type Simulation } from './simulation.ts';
import { piecesOf, readRows, writePiece } from './transfer.ts';

type Supplier = (box: Box) => Reals | Promise<Reals>;

/** A step and a cell in x, y and z. */
type Sighting = readonly number[];

function earlier(a: Sighting, b: Sighting): number {
  return a[0] - b[0] || a[3] - b[3] || a[2] - b[2] || a[1] - b[1];
}

export class Solver implements Simulation {
  readonly kernel: Kernel;
  readonly size: Vector;
  readonly backend: BackendName;
  readonly precision: Precision;
  readonly threads: number;
  readonly depth: number;
  readonly world: World;
  step = 0;

  private readonly boundaries: Boundaries;
  private readonly gauge: LoadGauge;
  private readonly inputs: Flow['inputs'];
  private held: Stepper | undefined;
  private variant: Variant;
  private omega: Omega;
  private parameters: Parameters;
  private relaxation: Relaxation;
  private force: Drive;
  private writtenForce: Drive | undefined;
  /** Since the grid was last written, which leaves it ready for an even step. */
  private stepsTaken = 0;
  private divergence: DivergenceError | undefined;
  private latestCall: Promise<unknown> = Promise.resolve();

  constructor(backend: BackendName, stepper: Stepper, job: Job, flow: Flow) {
    this.kernel = job.kernel;
    this.size = job.size;
    this.backend = backend;
    this.precision = job.precision;
    this.threads = stepper.threads;
    this.depth = stepper.depth;
    this.world = job.world;
    this.boundaries = job.boundaries;
    this.gauge = new LoadGauge(job.kernel, flow);
    this.inputs = flow.inputs;
    this.held = stepper;
    this.variant = job.variant;
    this.omega = flow.omega;
    this.parameters = { ...flow.parameters };
    this.relaxation = relaxationOf(job.kernel, flow.omega, flow.parameters);
    this.force = driveOf(job.kernel, flow);
  }

  advance(steps: number): Promise<void> {
    const { relaxation, force } = this;
    return this.inTurn(async () => {
      checkCount('steps', steps, 0);
      if (this.divergence) throw this.divergence;
      await this.load({ shearOnly: relaxation.shearOnly, forced: !force.zero });
      if (force.changes === 'each call') this.writtenForce = undefined;
      for (const end = this.step + steps; this.step < end; ) {
        const batch = await this.nextBatch(end - this.step, relaxation, force);
        const faults = await this.stepper.advance(batch);
        this.step += batch.steps;
        this.stepsTaken += batch.steps;
        const { axes } = this.stepper.domain;
        this.stopAtFirst(faults.map(({ step, cell }) => [batch.time + step, ...fromStorage(axes, cell)]));
      }
    });
  }

  async fields(box?: Box, spare?: Fields): Promise<Fields> {
    const { force, relaxation, scalarNames: names } = this;
    const [density, velocity, ...scalars] = await this.gather(
      box,
      Float64Array,
      [1, this.size.length, ...names.map(() => 1)],
      (arrays, piece) => fieldReader(this.kernel, relaxation, arrays, force.over(piece, this.step)),
      spare && [spare.density, spare.velocity, ...Object.values(spare.scalars ?? {})],
    );
    if (names.length === 0) return { density, velocity };
    return { density, velocity, scalars: Object.fromEntries(names.map((name, i) => [name, scalars[i]])) };
  }

  async populations(box?: Box): Promise<Reals> {
    const [f] = await this.gather<Reals>(box, REALS[this.precision], [this.kernel.velocities.length], ([part]) =>
      populationReader(this.kernel, part),
    );
    return f;
  }

  async collided(box?: Box): Promise<Float64Array> {
    const { kernel, force, relaxation } = this;
    const [f] = await this.gather(box, Float64Array, [kernel.velocities.length], ([part], piece) => {
      const [collide, read] = [
        collider(kernel, relaxation, force.over(piece, this.step)),
        populationReader(kernel, part),
      ];
      return (row) => {
        read({ ...row, f: collide(row) });
        return Number.POSITIVE_INFINITY;
      };
    });
    return f;
  }

  restore(step: number, source: Supplier): Promise<void> {
    const dimensions = this.size.length;
    return this.start(step, async (piece) => {
      const f = await source({ from: piece.from.slice(0, dimensions), to: piece.to.slice(0, dimensions) });
      const length = volumeOf(piece) * this.kernel.velocities.length;
      if (f.length !== length) throw new InputError(`restore: this box needs ${length} populations, not ${f.length}`);
      return f;
    });
  }

  /** Like `restore`, for a source that takes boxes in three dimensions and may give one cell for all. */
  start(step: number, source: Supplier): Promise<void> {
    return this.inTurn(async () => {
      checkCount('step', step, 0);
      await this.write('populations', this.kernel.velocities.length, source);
      this.step = step;
      this.stepsTaken = 0;
      this.divergence = undefined;
    });
  }

  loads(): Promise<Loads> {
    return this.inTurn(() => {
      const { stepper } = this;
      return this.gauge.read(this.stepsTaken > 0 ? stepper : undefined, this.parity, this.world);
    });
  }

  async solidForces(): Promise<Vector[]> {
    return (await this.loads()).solids.map(({ force }) => force);
  }

  isSolid(x: number, y: number = 0, z: number = 0): boolean {
    return this.boundaries.isSolid(x, y, z);
  }

  setOmega(omega: Omega, changes: Parameters = {}): void {
    const parameters = { ...this.parameters, ...changes };
    this.relaxation = relaxationOf(this.kernel, omega, parameters);
    [this.omega, this.parameters] = [omega, parameters];
  }

  setParameters(changes: Parameters): void {
    this.setOmega(this.omega, changes);
  }

  setForce(force: Flow['force']): void {
    this.force = driveOf(this.kernel, { force, inputs: this.inputs, size: this.size });
  }

  dispose(): void {
    this.held?.dispose();
    this.held = undefined;
  }

  private get stepper(): Stepper {
    if (!this.held) throw new InputError('this simulation has been disposed of');
    return this.held;
  }

  private get scalarNames(): string[] {
    return scalarsOf(this.kernel).map(({ scalar }) => scalar as string);
  }

  private get parity(): number {
    return this.stepsTaken % 2;
  }

  /** Calls take effect in the order in which they were made, whether or not each was awaited. */
  private inTurn<T>(call: () => Promise<T>): Promise<T> {
    const result = this.latestCall.then(call);
    this.latestCall = result.catch(() => undefined);
    return result;
  }

  private async load(variant: Variant): Promise<void> {
    if (variant.shearOnly === this.variant.shearOnly && variant.forced === this.variant.forced) return;
    await this.stepper.load(variant);
    this.variant = variant;
  }

  private async nextBatch(wanted: number, { rates }: Relaxation, force: Drive): Promise<Batch> {
    const { step: time, parity } = this;
    const steps = Math.min(wanted, this.stepper.batchSteps);
    const products =
      force.products && force.products.components.length <= this.stepper.productSlots ? force.products : undefined;
    const [inTime, inSpace] = products ? [products.time, products.space] : force.uniform ? [force] : [undefined, force];
    if (inSpace) {
      if (this.writtenForce !== force) await this.write('forces', inSpace.width, (piece) => inSpace.over(piece, time));
      this.writtenForce = inSpace.changes === 'each step' ? undefined : force;
    }
    if (!inTime) return { time, steps: this.writtenForce ? steps : 1, parity, rates, forces: undefined };
    const [forces, whole] = [new Float64Array(steps * inTime.width), boxWithin(this.size)];
    for (let step = 0; step < steps; step++) forces.set(inTime.over(whole, time + step), step * inTime.width);
    return { time, steps, parity, rates, forces, products: products?.components };
  }

  private async write(store: Store, width: number, source: Supplier): Promise<void> {
    const { domain, blocks } = this.stepper;
    for (const block of blocks) {
      for (const piece of piecesOf(domain, block.index))
        writePiece(domain, block, store, piece, await source(piece), width);
    }
  }

  /** Throws on every rank if any has seen a bad density. After that the grid may be read, for a post-mortem. */
  private stopAtFirst(sightings: readonly Sighting[]): void {
    const [first] = this.world
      .share(Float64Array.from(sightings.toSorted(earlier)[0] ?? []))
      .filter((sighting) => sighting.length > 0)
      .map((sighting) => Array.from(sighting))
      .sort(earlier);
    if (!first || this.divergence) return;
    this.divergence = new DivergenceError(first[0], first.slice(1, 1 + this.size.length), this.scalarNames);
    throw this.divergence;
  }

  /** Gives the first bad density in the piece, if there is one. */
  private async read(block: Block, piece: Box, reader: Reader): Promise<Sighting[]> {
    let bad = Number.POSITIVE_INFINITY;
    await readRows(this.stepper, block, piece, this.parity, (row) => {
      bad = Math.min(bad, reader(row));
    });
    return Number.isFinite(bad) ? [[this.step, ...cellAt(piece, bad)]] : [];
  }

  /** Has each rank fill arrays of the given widths for its pieces of a box, and puts them together on rank 0. */
  private gather<T extends Reals>(
    wanted: Box | undefined,
    Values: new (length: number) => T,
    widths: readonly number[],
    readerFor: (arrays: T[], piece: Box) => Reader,
    spares: readonly T[] = [],
  ): Promise<T[]> {
    return this.inTurn(async () => {
      const { stepper, world } = this;
      const box = boxWithin(this.size, wanted);
      const arrays = (cells: number): T[] => widths.map((width) => new Values(cells * width));
      const delivered = world.rank === 0 ? volumeOf(box) : 0;
      const fits = widths.every((width, i) => spares[i] instanceof Values && spares[i].length === delivered * width);
      const results = fits ? [...spares] : arrays(delivered);
      const sightings: Sighting[] = [];
      for (const index of stepper.domain.blocks.keys()) {
        const block = stepper.blocks.find((held) => held.index === index);
        if (!block && world.rank > 0) continue;
        for (const piece of piecesOf(stepper.domain, index, box)) {
          const parts = volumeOf(piece) === delivered ? results : arrays(volumeOf(piece));
          const parcels = (rank: number): Parcel[] => parts.map((values) => ({ rank, values }));
          if (block) sightings.push(...(await this.read(block, piece, readerFor(parts, piece))));
          else world.exchange([], parcels(index)).finish();
          if (world.rank > 0) world.exchange(parcels(0), []).finish();
          else if (parts !== results)
            for (const [i, width] of widths.entries()) copyCells(parts[i], piece, results[i], box, width);
        }
      }
      this.stopAtFirst(sightings);
      return results;
    });
  }
}
