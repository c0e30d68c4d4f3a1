/** Watches whether the reactions of a flow are, or become, too fast for its step. */
import { range } from '../../../common/collections.ts';
import { spacingOf } from '../../../common/species.ts';
import { short } from '../../../common/text.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { forEachCell, someSlabs } from '../output/boxes.ts';
import type { Case } from '../setup/load.ts';
import type { Reactions } from '../setup/reactions.ts';

/** Of the rate times the step. At this one the midpoint rule is 6% slow, at 2 it stands still, and above that it blows up. */
const TOO_FAST = 0.5;

/** From one look to the next, a rate above `SLOW` should grow by no more than `GROWTH`. */
const [SLOW, GROWTH, MOST_STEPS] = [1e-4, 1.25, 512];

/** A GPU takes longer to send cells than to step them. */
const WATCHED_CELLS = { host: 2 ** 20, device: 2 ** 16 } as const;

/** Slopes are taken over this share of a scalar's greatest size. */
const NUDGE = 1e-4;

/** The largest sum of a row, which no eigenvalue exceeds. */
function normOf(matrix: readonly (readonly number[])[]): number {
  return matrix.reduce(
    (most, row) =>
      Math.max(
        most,
        row.reduce((sum, entry) => sum + Math.abs(entry), 0),
      ),
    0,
  );
}

/** By Gelfand's formula. Unlike a norm, it does not depend on the units of each scalar. It is 0 if below `least`. */
function spectralRadius(matrix: readonly (readonly number[])[], least: number, squarings: number = 10): number {
  const norm = normOf(matrix);
  if (norm <= least) return 0;
  if (squarings === 0 || matrix.length === 1) return norm;
  const square = matrix.map((row) =>
    row.map((_, j) => row.reduce((sum, entry, k) => sum + (entry / norm) * (matrix[k][j] / norm), 0)),
  );
  return norm * Math.sqrt(spectralRadius(square, (least / norm) ** 2, squarings - 1));
}

/** The gentler of two, so that a jump or the edge of a root's domain does not count as steep. */
function gentler(a: number, b: number): number {
  return (Math.abs(b) < Math.abs(a) || !Number.isFinite(a) ? b : a) || 0;
}

interface Fastest {
  /** For each step. */
  readonly rate: number;
  readonly scalar?: string;
  readonly step?: number;
}

export class ReactionWatch {
  /** The step at which it wants to look again. */
  due: number;
  private readonly flowCase: Case;
  private readonly reactions: Reactions;
  private readonly simulation: Simulation;
  /** Where a point holds each scalar that has a source. */
  private readonly places: readonly number[];
  private readonly jacobian: number[][];
  private last: { step: number; rate: number } | undefined;
  private looks = 0;

  constructor(flowCase: Case, reactions: Reactions, simulation: Simulation) {
    this.flowCase = flowCase;
    this.reactions = reactions;
    this.simulation = simulation;
    this.places = reactions.sources.map(({ scalar }) => reactions.variables.lastIndexOf(scalar));
    this.jacobian = this.places.map(() => this.places.map(() => 0));
    this.due = simulation.step;
  }

  /** Gives a warning once, and is never due after that. */
  async look(): Promise<string | undefined> {
    const { step, world } = this.simulation;
    const fastest = await this.fastest();
    // Only rank 0 has the values, and all must stop at the same steps.
    const [[rate]] = world.share(Float64Array.of(fastest.rate));
    const since = step - (this.last?.step ?? step);
    const growth = Math.log(Math.max(rate, SLOW) / Math.max(this.last?.rate ?? rate, SLOW)) / Math.log(GROWTH);
    const wait = Math.max(1, Math.min(MOST_STEPS, Math.floor(since / Math.max(growth, 1 / 2))));
    this.last = { step, rate };
    this.due =
      rate > TOO_FAST ? Infinity : Math.min(step + wait, step < this.flowCase.steps ? this.flowCase.steps : Infinity);
    if (rate <= TOO_FAST || world.rank > 0) return undefined;
    const { time } = this.flowCase.units;
    const advice =
      time === 1 ? 'Choose units with a shorter step' : `Use a dt below ${short((TOO_FAST * time) / rate, 2)}`;
    return (
      `scalars.${fastest.scalar}.source: the reaction is too fast for the time step at step ${fastest.step}: its rate times dt is ` +
      `${short(rate)}. Above ${TOO_FAST} it is inaccurate, and from 2 on it is unstable. ${advice}`
    );
  }

  private async fastest(): Promise<Fastest> {
    const { simulation, reactions } = this;
    const { size, step, device } = simulation;
    const [{ units }, spacing] = [this.flowCase, spacingOf(simulation.kernel)];
    const [point, since] = [new Float64Array(reactions.variables.length), step - (this.last?.step ?? step)];
    let fastest: Fastest = { rate: 0 };
    for (const box of someSlabs(size, WATCHED_CELLS[device ? 'device' : 'host'], this.looks++)) {
      const { density, velocity, scalars = {} } = await simulation.fields(box);
      if (simulation.world.rank > 0) continue;
      const values = Object.values(scalars);
      const nudges = reactions.sources.map(
        ({ scalar }) => NUDGE * (scalars[scalar].reduce((most, value) => Math.max(most, Math.abs(value)), 0) || NUDGE),
      );
      const tryAt = (time: number): void => {
        point[3] = time * units.time;
        fastest = this.faster(fastest, point, nudges, time);
      };
      forEachCell(box, (cell, ...indices) => {
        if (simulation.isSolid(...indices)) return;
        point[4] = density[cell] * units.density;
        for (let axis = 0; axis < size.length; axis++) {
          point[axis] = (indices[axis] + 0.5) * spacing[axis] * units.length;
          point[5 + axis] = velocity[cell * size.length + axis] * units.velocity;
        }
        for (let i = 0; i < values.length; i++) point[8 + i] = values[i][cell];
        tryAt(step);
        // The cells share the steps since the last look among them, so that no pulse passes unseen.
        if (!reactions.followsTime || since === 0) return;
        for (let back = cell % since; back < since; back += density.length) tryAt(step - 1 - back);
      });
    }
    return fastest;
  }

  /** The rate at a point is the largest eigenvalue of the Jacobian of the sources. */
  private faster(other: Fastest, point: Float64Array, nudges: readonly number[], step: number): Fastest {
    const { jacobian, places } = this;
    const { sources } = this.reactions;
    for (let i = 0; i < places.length; i++) {
      const { evaluate } = sources[i];
      const here = evaluate(point);
      for (let j = 0; j < places.length; j++) {
        const value = point[places[j]];
        point[places[j]] = value + nudges[j];
        const above = evaluate(point);
        point[places[j]] = value - nudges[j];
        const below = evaluate(point);
        point[places[j]] = value;
        jacobian[i][j] = (gentler(above - here, here - below) / nudges[j]) * this.flowCase.units.time;
      }
    }
    // Most cells are no faster than an earlier one, which a norm shows at once.
    const rate = spectralRadius(jacobian, Math.max(1.01 * other.rate, SLOW));
    if (!(rate > other.rate)) return other;
    const weight = (i: number): number =>
      jacobian[i].reduce((sum, entry, j) => sum + Math.abs(entry * jacobian[j][i]), 0);
    const first = range(places.length).reduce((best, i) => (weight(i) > weight(best) ? i : best));
    return { rate, scalar: sources[first].scalar, step };
  }
}
