/** Works out what moving surfaces, and those that hold a scalar's value or flux, add to each link. */
import { range } from '../../../common/collections.ts';
import { InputError } from '../../../common/errors.ts';
import type { Vector } from '../../grid/box.ts';
import type { World } from '../../grid/world.ts';
import { tabulate } from '../links/tables.ts';
import type { Boundaries } from '../rule.ts';
import { type Clock, dot, type Parts, partsOf } from '../terms.ts';
import { Currents, type Station } from './currents.ts';
import { needsWholePair, type WallPlan } from './plan.ts';
import { DIRECTION_MASK, DRIVEN_FIELDS, isSeam, type Walls } from './tables.ts';

interface Driven {
  readonly walls: Walls;
  readonly link: number;
  readonly direction: number;
  readonly solid: number;
  readonly cell: Vector;
  readonly depth: number;
  readonly factor: number;
}

const NEVER: Clock = () => 0;

function notFinite(solid: number, time: number): InputError {
  return new InputError(`solids[${solid}]: what its surface prescribes is not finite at step ${time}`);
}

/** How many parts in time the solids have in one step. */
export function clockCount({ species, products }: WallPlan, solids: number): number {
  return solids * species.length * products;
}

/** For all the blocks of one process. */
export class Pushes {
  private readonly boundaries: Boundaries;
  private readonly blocks: readonly Walls[];
  private readonly plan: WallPlan;
  private readonly world: World;
  /** For each solid and species: its velocity, or its value or flux. */
  private readonly parts: readonly (readonly (Parts | undefined)[])[];
  private readonly clocks: readonly Clock[];
  private currents: Currents | undefined;
  /** For each driven link of the flow in turn, its station among those of this process. */
  private readonly stationOf: number[] = [];
  private stationCount = 0;
  private version = -1;

  constructor(boundaries: Boundaries, blocks: readonly Walls[], world: World) {
    const [{ wallPlan: plan }] = blocks;
    this.boundaries = boundaries;
    this.blocks = blocks;
    this.plan = plan;
    this.world = world;
    this.parts = boundaries.prescribed.map(({ velocity, conditions }) =>
      conditions.map((condition, s) => {
        if (s === 0) return velocity && partsOf(velocity, boundaries.flow.size.length);
        if (!condition) return undefined;
        return 'flux' in condition ? partsOf(condition.flux) : partsOf(condition.value, 1, plan.species[s].offset ?? 1);
      }),
    );
    this.clocks = this.parts.flat().flatMap((own) => range(plan.products).map((i) => own?.products[i]?.time ?? NEVER));
  }

  /** The parts in time, for each step in turn. */
  tabulate(time: number, steps: number): Float64Array {
    const { clocks } = this;
    const table = tabulate(clocks, time, steps);
    const bad = table.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return table;
    throw notFinite(
      Math.floor((bad % clocks.length) / clockCount(this.plan, 1)),
      time + Math.floor(bad / clocks.length),
    );
  }

  /** Brings the numbers of the blocks up to date for a step, and says whether they were not. All ranks must ask. */
  renew(time: number): boolean {
    const { plan, boundaries } = this;
    const { version } = boundaries.equilibria;
    if (!plan.numbers.includes('push0') || (version === this.version && !plan.isFleeting)) return false;
    this.version = version;
    this.forEach('flow', (driven) =>
      this.write(driven, 'push', this.momentum(driven, driven.depth, driven.factor, time), time),
    );
    this.forEach('scalars', (driven) => this.write(driven, 'push', this.condition(driven, time), time));
    if (plan.numbers.includes('carried0')) this.carry(time);
    return true;
  }

  private forEach(which: 'flow' | 'scalars' | 'seams', visit: (driven: Driven) => void): void {
    const { owners } = this.boundaries.directions;
    for (const walls of this.blocks) {
      const { driven, wallLinks, solids } = walls;
      for (let at = 0; at < driven.length; at += DRIVEN_FIELDS) {
        const link = driven[at];
        const direction = wallLinks[link] & DIRECTION_MASK;
        if (which !== (isSeam(wallLinks[link]) ? 'seams' : owners[direction] === 0 ? 'flow' : 'scalars')) continue;
        const cell = [driven[at + 1], driven[at + 2], driven[at + 3]];
        visit({ walls, link, direction, solid: solids[link], cell, depth: driven[at + 4], factor: driven[at + 5] });
      }
    }
  }

  /** The steady part, and then those in space. */
  private write({ walls, link, solid }: Driven, name: string, values: Vector, time: number): void {
    const first = this.plan.numbers.indexOf(`${name}0`);
    if (!values.every(Number.isFinite)) throw notFinite(solid, time);
    for (let i = 0; i < values.length; i++) walls.wallNumbers[(first + i) * walls.count + link] = values[i];
  }

  /** The parts of what a solid prescribes for a species, at a share of the link, with their components weighted. */
  private weighted({ cell, direction, solid }: Driven, share: number, factors: Vector, time: number): number[] {
    const { steady, products } = this.parts[solid][this.boundaries.directions.owners[direction]] as Parts;
    const point = this.boundaries.pointOn(cell, direction, share, solid);
    const inSpace = products.map(({ component, space }) => factors[component] && factors[component] * space(point));
    return [dot(steady(point, time), factors), ...inSpace];
  }

  private momentum(driven: Driven, share: number, gain: number, time: number): number[] {
    const factors = this.boundaries.equilibria.momentum(driven.direction).map((factor) => gain * factor);
    return this.weighted(driven, share, factors, time);
  }

  private condition(driven: Driven, time: number): number[] {
    const { boundaries } = this;
    const { cell, direction, solid, depth, factor } = driven;
    const { equilibria, directions, prescribed } = boundaries;
    const [owner, { follows, offset = 1 }] = [directions.owners[direction], directions.species[direction]];
    const times = (scale: number): number[] => this.weighted(driven, depth, [scale], time);
    if ('flux' in (prescribed[solid].conditions[owner] ?? {}))
      return times(factor * (follows ? equilibria.inertia : 1));
    if (follows) return times(1);
    const point = boundaries.pointOn(cell, direction, depth, solid);
    const pair = (value?: number): number => factor * equilibria.pair(direction, prescribed[solid], point, time, value);
    return needsWholePair(boundaries, prescribed[solid], owner) ? [pair()] : times(pair(offset + 1));
  }

  /** The mass that a link should pass is that of the surface's velocity half-way along it. Seams pass the scalars. */
  private carry(time: number): void {
    const { plan, stationOf } = this;
    this.currents ??= this.findStations();
    const { currents } = this;
    const given = range(plan.products + 1).map(() => new Float64Array(this.stationCount));
    const halfWay = (driven: Driven): number[] => this.momentum(driven, 0.5, 1, time);
    let n = 0;
    this.forEach('flow', (driven) => {
      for (const [i, value] of halfWay(driven).entries()) given[i][stationOf[n]] += value;
      n++;
    });
    const balances = given.map((part) => currents.balance(part));
    this.forEach('flow', (driven) => {
      const place = currents.placeOf(driven.solid, driven.cell) as number;
      const values = halfWay(driven).map((value, i) => value - balances[i].excess[place]);
      this.write(driven, 'carried', values, time);
    });
    if (!plan.hasSeams) return;
    const potentials = balances.map(({ sources }) => currents.potentials(sources));
    const { species, weights } = this.boundaries.directions;
    this.forEach('seams', (driven) => {
      const direction = driven.direction - species[driven.direction].first;
      const [here, there] = [undefined, direction].map((from) => currents.placeOf(driven.solid, driven.cell, from));
      if (here === undefined || there === undefined) return;
      // A current towards the source goes half by what leaves, and half by what does not come.
      const shares = potentials.map((potential) => (weights[direction] * (potential[there] - potential[here])) / 2);
      this.write(driven, 'push', shares, time);
    });
  }

  private findStations(): Currents {
    const stations: Station[] = [];
    let first = 0;
    this.forEach('flow', ({ solid, cell }) => {
      if (stations[first]?.cell.some((index, axis) => index !== cell[axis])) first = stations.length;
      let own = first;
      while (own < stations.length && stations[own].solid !== solid) own++;
      stations[own] ??= { solid, cell, links: 0 };
      stations[own].links++;
      this.stationOf.push(own);
    });
    this.stationCount = stations.length;
    return new Currents(this.boundaries, stations, this.world);
  }
}
