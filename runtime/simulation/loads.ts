/**
 * What passes between the fluid and its solids and faces, read off the mail. A force is counted from the scheme's own
 * pressure at rest and at the density 1, even where a solid is not surrounded by fluid.
 */
import type { Kernel, Reals } from '../../common/kernel.ts';
import { scalarsOf } from '../../common/species.ts';
import { type Block, ENTERING, type Scales, type Stepper, TORQUE } from '../backends/backend.ts';
import { FACES, type Face } from '../boundaries/enclosure.ts';
import { fromCentre, periodsOf } from '../boundaries/index.ts';
import { CONTACT_FIELDS } from '../boundaries/links/tables.ts';
import type { Boundaries } from '../boundaries/rule.ts';
import { planOf } from '../boundaries/walls/plan.ts';
import { CELL_SHIFT, DIRECTION_MASK, isSeam } from '../boundaries/walls/tables.ts';
import { product, sizeOf, type Vector } from '../grid/box.ts';
import type { World } from '../grid/world.ts';
import type { Weigher } from './inertia.ts';

/** How much of each scalar enters the fluid in a step. */
export type Fluxes = Readonly<Record<string, number>>;

export interface SolidLoad {
  readonly force: Vector;
  /** About the solid's centre. In two dimensions it is one number, counter-clockwise. */
  readonly torque: number | Vector;
  /** The mass that it gives the fluid in a step, if it is a curved one that need not keep mass. */
  readonly flow?: number;
  readonly fluxes: Fluxes;
}

export interface FaceLoad {
  /** The mass that enters in a step. */
  readonly flow: number;
  readonly fluxes: Fluxes;
}

export interface Loads {
  readonly solids: readonly SolidLoad[];
  /** For each face that is not periodic. */
  readonly faces: Partial<Readonly<Record<Face, FaceLoad>>>;
}

/** Is given, for each face or solid that a row touches: the row, that part, and its sums. */
type Take = (records: readonly number[]) => void;

export class LoadGauge {
  private readonly kernel: Kernel;
  private readonly boundaries: Boundaries;
  private readonly width: number;
  private readonly keepsMass: boolean;
  private readonly armAlong: (solid: number, index: number, axis: number) => number;

  constructor(kernel: Kernel, boundaries: Boundaries) {
    const { flow, directions } = boundaries;
    const { spacing } = directions;
    const [solids, periods] = [flow.solids ?? [], periodsOf(flow, spacing)];
    this.kernel = kernel;
    this.boundaries = boundaries;
    this.width = ENTERING + 1 + scalarsOf(kernel).length;
    this.keepsMass = planOf(boundaries).rest >= 0;
    this.armAlong = (solid, index, axis) =>
      fromCentre(solids[solid], (index + 0.5) * spacing[axis], axis, periods[axis]);
  }

  get scales(): Scales {
    const { directions, equilibria, solidCount } = this.boundaries;
    return {
      parts: FACES.length + solidCount,
      width: this.width,
      velocities: directions.trueVelocities,
      spacing: directions.spacing,
      rest: equilibria.rest,
      armOf: (solid, cell) => cell.map((index, axis) => this.armAlong(solid, index, axis)),
    };
  }

  /** Without a stepper they are all 0. Rows are summed in the order of the whole grid, so the cuts change no bit. */
  async read(stepper: Stepper | undefined, parity: number, world: World, weigh?: Weigher): Promise<Loads> {
    const length = 2 + this.width;
    const sums = Array<number>(this.scales.parts * this.width).fill(0);
    const addUp = (values: ArrayLike<number>, starts: readonly number[]): void => {
      for (const at of starts)
        for (let i = 0; i < this.width; i++) sums[values[at + 1] * this.width + i] += values[at + 2 + i];
    };
    const startsIn = (values: ArrayLike<number>): number[] =>
      Array.from({ length: values.length / length }, (_, i) => i * length);
    const kept: number[] = [];
    // A process that is alone meets the rows in order, and need not keep them.
    const take: Take = (records) => (world.size === 1 ? addUp(records, startsIn(records)) : kept.push(...records));
    for (const block of stepper?.blocks ?? []) {
      const [mail, wallMail] = await Promise.all([block.mail(parity), block.wallMail()]);
      this.recordFaces(take, block, mail);
      if (stepper) this.recordWalls(take, stepper, block, wallMail, await weigh?.(stepper, block, parity));
    }
    const all = world.share(Float64Array.from(kept)).flatMap((values) => Array.from(values));
    addUp(
      all,
      startsIn(all).sort((a, b) => all[a] - all[b]),
    );
    return this.loadsOf(sums);
  }

  /** From the sums of each face and then of each solid. */
  loadsOf(sums: readonly number[]): Loads {
    const { parts, width, spacing } = this.scales;
    const totals = Array.from({ length: parts }, (_, part) =>
      sums.slice(part * width, (part + 1) * width).map((sum) => sum * product(spacing)),
    );
    const { flow: enclosure, equilibria } = this.boundaries;
    const { size, boundaries = {}, solids: given = [] } = enclosure;
    const { inertia } = equilibria;
    // The populations of a scalar leave out its offset, which goes with the mass.
    const fluxesOf = (sum: Vector, mass: number): Fluxes =>
      Object.fromEntries(
        scalarsOf(this.kernel).map(({ scalar, offset = 1, follows }, i) => [
          scalar,
          sum[ENTERING + 1 + i] / (follows ? inertia : 1) + (offset * mass) / inertia,
        ]),
      );
    const faces = FACES.flatMap((face, i) => {
      const flow = totals[i][ENTERING];
      return boundaries[face] ? [[face, { flow, fluxes: fluxesOf(totals[i], flow) }]] : [];
    });
    const solids = totals.slice(FACES.length).map((sum, i) => {
      const leaks = !this.keepsMass && (!given[i].staircase || given[i].velocity !== undefined);
      return {
        force: sum.slice(0, size.length),
        torque: size.length === 3 ? sum.slice(TORQUE, ENTERING) : sum[TORQUE + 2],
        ...(leaks && { flow: sum[ENTERING] }),
        fluxes: fluxesOf(sum, leaks ? sum[ENTERING] : 0),
      };
    });
    return { solids, faces: Object.fromEntries(faces) };
  }

  /** Has `visit` add to the sums of some faces or solids, and records those as a row's. */
  private record(take: Take, row: number, visit: (records: number[], sumOf: (part: number) => number) => void): void {
    const records: number[] = [];
    const places = new Map<number, number>();
    visit(records, (part) => {
      if (!places.has(part))
        places.set(part, records.push(row, part, ...Array<number>(this.width).fill(0)) - this.width);
      return places.get(part) as number;
    });
    take(records);
  }

  private recordFaces(take: Take, { links }: Block, mail: Reals): void {
    for (const { row, runs } of links.contacts) {
      this.record(take, row, (records, sumOf) => {
        for (let at = 0; at < runs.length; at += CONTACT_FIELDS) {
          const [face, species, length, first] = runs.subarray(at, at + CONTACT_FIELDS);
          const place = sumOf(face) + ENTERING + species;
          for (let n = 0; n < length; n++) records[place] += mail[first + n];
        }
      });
    }
  }

  private recordWalls(
    take: Take,
    { domain }: Stepper,
    { index, walls }: Block,
    sent: Reals,
    densities?: Reals[],
  ): void {
    const [{ trueVelocities, owners }, { rest }] = [this.boundaries.directions, this.boundaries.equilibria];
    const taken = walls.wallPlan.mail.includes('taken') ? sent.subarray(walls.count) : sent;
    const [{ axes }, arm] = [domain, new Float64Array(3)];
    const { wallRows, wallLinks } = walls;
    const [{ from }, [, rows]] = [domain.blocks[index], sizeOf(domain.blocks[index])];
    for (let row = 0; wallRows[2 * row] < walls.count; row++) {
      const [j, k] = [from[1] + (row % rows), from[2] + Math.floor(row / rows)];
      let [x, solid, sum] = [-1, -1, 0];
      this.record(take, j + domain.size[1] * k, (records, sumOf) => {
        for (let link = wallRows[2 * row]; link < wallRows[2 * row + 2]; link++) {
          if (isSeam(wallLinks[link])) continue;
          if (wallLinks[link] >>> CELL_SHIFT !== x || walls.solids[link] !== solid) {
            x = wallLinks[link] >>> CELL_SHIFT;
            solid = walls.solids[link];
            sum = sumOf(FACES.length + solid);
            for (let i = 0; i < 3; i++) arm[axes[i]] = this.armAlong(solid, i === 0 ? x : i === 1 ? j : k, axes[i]);
          }
          const direction = wallLinks[link] & DIRECTION_MASK;
          records[sum + ENTERING + owners[direction]] += sent[link] - taken[link];
          if (owners[direction] > 0) continue;
          const e = trueVelocities[direction];
          const exchanged = (sent[link] + taken[link] - 2 * rest[direction]) * (densities?.[row][x] ?? 1);
          for (let axis = 0; axis < 3; axis++) {
            records[sum + axis] -= e[axis] * exchanged;
            records[sum + TORQUE + axis] -=
              (arm[(axis + 1) % 3] * e[(axis + 2) % 3] - arm[(axis + 2) % 3] * e[(axis + 1) % 3]) * exchanged;
          }
        }
      });
    }
  }
}
