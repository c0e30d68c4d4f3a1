/** The stepper that `ts`, `wasm` and `c` share. It holds one block, and turns batches into passes over its rows. */

import type { Variant } from '../../../common/kernel.ts';
import {
  type Channel,
  DELIVER,
  type LinkTables,
  ROW_FIELDS,
  tabulateConstants,
} from '../../boundaries/links/tables.ts';
import { fillPushes } from '../../boundaries/walls/pushes.ts';
import type { Domain } from '../../grid/domain.ts';
import type { Stencil } from '../../grid/layout.ts';
import type { Parcel, World } from '../../grid/world.ts';
import type { Batch, Block, Fault, Job, Stepper } from '../backend.ts';
import type { Pass } from './driver.ts';
import { blockedSchedule, plainSchedule, type Schedule, type Tiling } from './schedule.ts';
import { tilingOf } from './tiling.ts';
import { FAULT_FIELDS, NO_FAULT, type Workspace } from './workspace.ts';

/** The threads of one back end, at work on one workspace. */
export interface Crew {
  load(variant: Variant): Promise<void>;
  /** Returns when every thread has finished. */
  run(pass: Pass): void;
  dispose(): void;
}

/** Into how many parts the interior is split, so that the transport gets turns while it is computed. */
const INTERIOR_PARTS = 4;

export class CpuStepper implements Stepper {
  readonly domain: Domain;
  readonly stencil: Stencil;
  readonly blocks: readonly Block[];
  readonly threads: number;
  readonly depth: number;
  readonly batchSteps: number;
  readonly productSlots: number;
  private readonly solidCount: number;
  private readonly world: World;
  private readonly work: Workspace;
  private readonly links: LinkTables;
  private readonly crew: Crew;
  private readonly tiling: Tiling;
  private hasPushed = false;
  private readonly schedules = new Map<string, Schedule>();

  constructor(job: Job, domain: Domain, block: Block, batchSteps: number, work: Workspace, crew: Crew) {
    this.domain = domain;
    this.stencil = work.stencil;
    this.blocks = [block];
    this.productSlots = work.forceSlots;
    this.solidCount = job.boundaries.solidCount;
    this.threads = work.threads;
    // Mail crosses between ranks after every step.
    this.tiling = tilingOf(work, job.machine.cache, job.world.size > 1 ? 1 : job.depth);
    this.depth = this.tiling.depth;
    this.batchSteps = batchSteps;
    this.world = job.world;
    this.work = work;
    this.links = block.links;
    this.crew = crew;
    // Made now, so that the first steps are as quick as the rest.
    if (this.depth > 1) this.sweep(this.depth);
  }

  load(variant: Variant): Promise<void> {
    return this.crew.load(variant);
  }

  async advance(batch: Batch): Promise<Fault[]> {
    const { work, depth } = this;
    const { steps, parity, forces, products = [] } = batch;
    work.timedConstants.set(tabulateConstants(this.links, batch.time, steps));
    work.rates.set(batch.rates);
    if (this.solidCount > 0 && (!this.hasPushed || this.batchSteps === 1)) {
      fillPushes([this.blocks[0].walls], [work.pushes], this.solidCount, batch.time, this.world);
      this.hasPushed = true;
    }
    work.products.set([products.length, ...products]);
    if (products.length > 0) work.mixedForces.fill(0);
    for (const [i, force] of forces?.entries() ?? [])
      work.uniformForces.fill(force, i * work.lanes, (i + 1) * work.lanes);
    work.faults.fill(NO_FAULT);
    const run = (schedule: Schedule, first: number, repeats: number = 1): void =>
      this.crew.run({ schedule, first, repeats, steps, parity, forceStep: forces && products.length === 0 ? 0 : 1 });

    if (this.world.size > 1) {
      for (let step = 0; step < steps; step++)
        this.stepAmongRanks((parity + step) % 2, (schedule) => run(schedule, step));
    } else {
      const rest = steps % depth;
      if (steps >= depth) run(this.sweep(depth), 0, (steps - rest) / depth);
      if (rest > 0) run(this.sweep(rest), steps - rest);
    }
    if (this.links.mailLength + this.blocks[0].walls.count > 0) run(this.receivers(), steps);
    return this.faults();
  }

  dispose(): void {
    this.crew.dispose();
  }

  /** The rows that other ranks wait for go first, and their mail travels while the others are computed. */
  private stepAmongRanks(parity: number, run: (schedule: Schedule) => void): void {
    const { sends, outgoing, incoming, mailLength } = this.links;
    const mail = this.work.mail.subarray((1 - parity) * mailLength);
    const parcel = ({ peer, start, length }: Channel): Parcel => ({
      rank: peer,
      values: mail.subarray(start, start + length),
    });
    run(this.plain('edges', (row) => sends[row] === 1));
    const exchange = this.world.exchange(outgoing.map(parcel), incoming.map(parcel));
    for (let part = 0; part < INTERIOR_PARTS; part++) {
      run(
        this.plain(
          `interior ${part}`,
          (row) => !sends[row] && Math.floor((row * INTERIOR_PARTS) / sends.length) === part,
        ),
      );
      exchange.nudge();
    }
    exchange.finish();
  }

  private cached(name: string, make: () => Schedule): Schedule {
    const schedule = this.schedules.get(name) ?? make();
    this.schedules.set(name, schedule);
    return schedule;
  }

  private plain(name: string, chosen: (row: number) => boolean): Schedule {
    return this.cached(name, () => plainSchedule(this.work.layout.size, this.threads, chosen));
  }

  private sweep(depth: number): Schedule {
    if (depth === 1) return this.plain('all', () => true);
    const { layout, threads, stencil } = this.work;
    return this.cached(`depth ${depth}`, () =>
      blockedSchedule(layout.size, threads, stencil.reach, { ...this.tiling, depth }),
    );
  }

  private receivers(): Schedule {
    const { rows, programs } = this.links;
    const { wallRows } = this.work;
    return this.plain('receivers', (row) => {
      const program = rows[ROW_FIELDS * row + DELIVER];
      return programs[program + 1] > programs[program] || wallRows[2 * row + 2] > wallRows[2 * row];
    });
  }

  private faults(): Fault[] {
    const { from } = this.domain.blocks[this.world.rank];
    return Array.from({ length: this.threads }, (_, thread): Fault => {
      const [step, k, j, x] = this.work.faults.subarray(thread * FAULT_FIELDS, (thread + 1) * FAULT_FIELDS);
      return { step, cell: [x, from[1] + j, from[2] + k] };
    }).filter(({ step }) => step !== NO_FAULT);
  }
}
