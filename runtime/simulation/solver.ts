/** A simulation over any back end: it keeps the time, feeds the stepper its batches, and reads the grid by boxes. */
import { InputError } from '../../common/errors.ts';
import type { Kernel, Precision, Reals, Variant } from '../../common/kernel.ts';
import { type Omega, type Parameters, type Relaxation, relaxationOf } from '../../common/rates.ts';
import { scalarsOf, stressAxes } from '../../common/species.ts';
import {
  type AnyStepper,
  type BackendName,
  type Batch,
  type Block,
  type DeviceStepper,
  type Fault,
  type Job,
  type Moment,
  REALS,
  type Reading,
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
import { fieldReader, populationReader, type Reader } from './measure.ts';
import { grouped, portionsOf, unpack } from './readback.ts';
import { DivergenceError, type Fields, type Simulation } from './simulation.ts';
import { piecesOf, readRows, writePiece } from './transfer.ts';
import { type Defer, Turns } from './turns.ts';

type Supplier = (box: Box) => Reals | Promise<Reals>;

/** A step and a cell in x, y and z. */
type Sighting = readonly number[];

/** What to read of each cell, and into what arrays. */
interface Order<T> {
  readonly reading: Reading;
  readonly Values: new (length: number) => T;
  readonly widths: readonly number[];
  readonly spares?: readonly T[];
  readerFor(arrays: T[], piece: Box): Reader;
}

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
  readonly device: Simulation['device'];
  step = 0;

  private readonly boundaries: Boundaries;
  private readonly gauge: LoadGauge;
  private readonly inputs: Flow['inputs'];
  private held: AnyStepper | undefined;
  private variant: Variant;
  private omega: Omega;
  private parameters: Parameters;
  private relaxation: Relaxation;
  private force: Drive;
  /** The force whose values in space the grid has, and the step at which they were taken. */
  private written: { readonly force: Drive; readonly time: number } | undefined;
  /** Since the grid was last written, which leaves it ready for an even step. */
  private stepsTaken = 0;
  private divergence: DivergenceError | undefined;
  private readonly turns = new Turns();

  constructor(backend: BackendName, stepper: AnyStepper, job: Job, flow: Flow) {
    this.kernel = job.kernel;
    this.size = job.size;
    this.backend = backend;
    this.precision = job.precision;
    this.threads = stepper.threads;
    this.depth = stepper.depth;
    this.world = job.world;
    this.device = 'device' in stepper ? stepper.device : undefined;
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
    return this.turns.take(async (defer) => {
      checkCount('steps', steps, 0);
      if (this.divergence) throw this.divergence;
      await this.load({ shearOnly: relaxation.shearOnly, forced: !force.zero });
      if (force.changes === 'each call') this.written = undefined;
      for (const end = this.step + steps; this.step < end; ) {
        await this.keepUp();
        if (this.divergence) throw this.divergence;
        const batch = await this.nextBatch(end - this.step, relaxation, force);
        const { stepper } = this;
        const faults = await stepper.advance(batch);
        this.step += batch.steps;
        this.stepsTaken += batch.steps;
        const stop = (found: readonly Fault[]): void => {
          this.stopAtFirst(
            found.map(({ step, cell }) => [batch.time + step, ...fromStorage(stepper.domain.axes, cell)]),
          );
          if (this.divergence) throw this.divergence;
        };
        if (Array.isArray(faults)) stop(faults);
        else defer(() => faults().then(stop));
      }
    });
  }

  async fields(box?: Box, spare?: Fields): Promise<Fields> {
    const spares = spare && [spare.density, spare.velocity, ...Object.values(spare.scalars ?? {})];
    return (await this.fieldsOf([box], false, spares))[0];
  }

  sample(boxes: readonly Box[], { stress = false }: { readonly stress?: boolean } = {}): Promise<Fields[]> {
    return this.fieldsOf(boxes, stress);
  }

  async populations(box?: Box): Promise<Reals> {
    const [[f]] = await this.gather<Reals>([box], {
      reading: 'populations',
      Values: REALS[this.precision],
      widths: [this.kernel.velocities.length],
      readerFor: ([part]) => populationReader(this.kernel, part),
    });
    return f;
  }

  /** Gives `action` its turn at a flow that is on a device. */
  onDevice(action: (stepper: DeviceStepper, moment: Moment, defer: Defer) => Promise<void>): Promise<void> {
    const { relaxation, force } = this;
    return this.turns.take(async (defer) =>
      action(this.stepper as DeviceStepper, await this.moment(relaxation, force), defer),
    );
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
    return this.turns.take(async () => {
      checkCount('step', step, 0);
      await this.turns.catchUp();
      await this.write('populations', this.kernel.velocities.length, source);
      this.step = step;
      this.stepsTaken = 0;
      this.divergence = undefined;
    });
  }

  async loads(): Promise<Loads> {
    let loads: Loads | undefined;
    await this.turns.take(async (defer) => {
      const stepper = this.stepper;
      if (this.stepsTaken === 0) loads = await this.gauge.read(undefined, 0, this.world);
      else if ('device' in stepper) {
        await this.keepUp();
        const later = stepper.loads(this.gauge.scales, this.parity);
        defer(async () => {
          loads = this.gauge.loadsOf(await later());
        });
      } else loads = await this.gauge.read(stepper, this.parity, this.world);
    });
    return loads as Loads;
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

  private get stepper(): AnyStepper {
    if (!this.held) throw new InputError('this simulation has been disposed of');
    return this.held;
  }

  private get scalarNames(): string[] {
    return scalarsOf(this.kernel).map(({ scalar }) => scalar as string);
  }

  private get parity(): number {
    return this.stepsTaken % 2;
  }

  private async keepUp(): Promise<void> {
    const { stepper } = this;
    if ('device' in stepper && stepper.isBehind) await this.turns.catchUp();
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
    const isFleeting = inSpace?.changes === 'each step';
    if (inSpace && (this.written?.force !== force || (isFleeting && this.written.time !== time))) {
      this.written = undefined;
      await this.write('forces', inSpace.width, (piece) => inSpace.over(piece, time));
      this.written = { force, time };
    }
    if (!inTime) return { time, steps: isFleeting ? 1 : steps, parity, rates, forces: undefined };
    const [forces, whole] = [new Float64Array(steps * inTime.width), boxWithin(this.size)];
    for (let step = 0; step < steps; step++) forces.set(inTime.over(whole, time + step), step * inTime.width);
    return { time, steps, parity, rates, forces, products: products?.components };
  }

  private async moment(relaxation: Relaxation, force: Drive): Promise<Moment> {
    if (force.changes === 'each call') this.written = undefined;
    return { ...(await this.nextBatch(1, relaxation, force)), shearOnly: relaxation.shearOnly };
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
  private async read(stepper: Stepper, block: Block, piece: Box, reader: Reader): Promise<Sighting[]> {
    let bad = Number.POSITIVE_INFINITY;
    await readRows(stepper, block, piece, this.parity, (row) => {
      bad = Math.min(bad, reader(row));
    });
    return Number.isFinite(bad) ? [[this.step, ...cellAt(piece, bad)]] : [];
  }

  private async fieldsOf(
    boxes: readonly (Box | undefined)[],
    stress: boolean,
    spares?: Float64Array[],
  ): Promise<Fields[]> {
    const { kernel, force, relaxation, scalarNames: names } = this;
    const dimensions = this.size.length;
    const results = await this.gather<Float64Array>(boxes, {
      reading: stress ? 'stress' : 'fields',
      Values: Float64Array,
      widths: [1, dimensions, ...names.map(() => 1), ...(stress ? [stressAxes(dimensions).length] : [])],
      spares,
      readerFor: (arrays, piece) => fieldReader(kernel, relaxation, arrays, force.over(piece, this.step)),
    });
    return results.map(([density, velocity, ...others]) => ({
      density,
      velocity,
      ...(names.length > 0 && { scalars: Object.fromEntries(names.map((name, i) => [name, others[i]])) }),
      ...(stress && { stress: others[names.length] }),
    }));
  }

  /** Fills arrays of the given widths for each box. They are empty on every rank but 0. */
  private gather<T extends Reals>(wanted: readonly (Box | undefined)[], order: Order<T>): Promise<T[][]> {
    const { kernel, relaxation, force } = this;
    const { reading, Values, widths, spares = [] } = order;
    return this.turns.take(async (defer) => {
      const { stepper, step, parity } = this;
      const boxes = wanted.map((box) => boxWithin(this.size, box));
      const results = boxes.map((box) => {
        const cells = this.world.rank === 0 ? volumeOf(box) : 0;
        const fits = widths.every((width, i) => spares[i] instanceof Values && spares[i].length === cells * width);
        return fits ? [...spares] : widths.map((width) => new Values(cells * width));
      });
      const sightings: Sighting[] = [];
      if ('device' in stepper) {
        // Populations need no force, which may take long to write.
        const moment =
          reading === 'populations'
            ? { ...relaxation, parity, forces: new Float64Array() }
            : await this.moment(relaxation, force);
        for (const group of grouped(portionsOf(stepper.domain, boxes))) {
          await this.keepUp();
          const later = stepper.measure(group, reading, moment);
          defer(async () => {
            for (const cell of unpack(kernel, reading, await later(), group, boxes, results, widths))
              sightings.push([step, ...cell]);
          });
        }
        defer(async () => this.stopAtFirst(sightings));
      } else {
        for (const [i, box] of boxes.entries())
          sightings.push(...(await this.collect(stepper, box, results[i], order)));
        this.stopAtFirst(sightings);
      }
      return results;
    });
  }

  /** Has each rank read its pieces of a box, and puts them together on rank 0. */
  private async collect<T extends Reals>(
    stepper: Stepper,
    box: Box,
    results: T[],
    { Values, widths, readerFor }: Order<T>,
  ): Promise<Sighting[]> {
    const { world } = this;
    const sightings: Sighting[] = [];
    for (const index of stepper.domain.blocks.keys()) {
      const block = stepper.blocks.find((held) => held.index === index);
      if (!block && world.rank > 0) continue;
      for (const piece of piecesOf(stepper.domain, index, box)) {
        const isAll = world.rank === 0 && volumeOf(piece) === volumeOf(box);
        const parts = isAll ? results : widths.map((width) => new Values(volumeOf(piece) * width));
        const parcels = (rank: number): Parcel[] => parts.map((values) => ({ rank, values }));
        if (block) sightings.push(...(await this.read(stepper, block, piece, readerFor(parts, piece))));
        else world.exchange([], parcels(index)).finish();
        if (world.rank > 0) world.exchange(parcels(0), []).finish();
        else if (!isAll) for (const [i, width] of widths.entries()) copyCells(parts[i], piece, results[i], box, width);
      }
    }
    return sightings;
  }
}
