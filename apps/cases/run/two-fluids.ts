/** Watches how near two fluids come to their limits, to warn in time and to say why a run has blown up. */
import { cheapest } from '../../../common/collections.ts';
import type { DivergenceError, Simulation } from '../../../runtime/simulation/simulation.ts';
import { forEachCell, someSlabs } from '../output/boxes.ts';
import type { Case } from '../setup/load.ts';
import { PHASE, type TwoFluids } from '../setup/two-fluids.ts';
import {
  describeLimit,
  gridWarnings,
  isPassed,
  type Limit,
  limitsOf,
  limitWarning,
  shareOfStep,
  speedLimit,
  squeezeLimit,
  stepAdvice,
} from '../survey/two-fluids.ts';

/** A look costs as much as about a hundred steps of the cells that it reads. */
const [FIRST_WAIT, LONGEST_WAIT, WATCHED_CELLS] = [64, 2048, 2 ** 18];

/** A cell counts as the interface up to here from either fluid, and as one fluid up to this factor on its density. */
const [EDGE, PURE] = [0.1, 1.5];

export class LimitWatch {
  /** The step at which it wants to look again. */
  due: number;
  private readonly flowCase: Case;
  private readonly fluids: TwoFluids;
  private readonly simulation: Simulation;
  private readonly first: number;
  /** The worst of each so far. */
  private readonly limits: Map<string, Limit>;
  private looks = 0;

  constructor(flowCase: Case, fluids: TwoFluids, simulation: Simulation) {
    this.flowCase = flowCase;
    this.fluids = fluids;
    this.simulation = simulation;
    this.first = this.due = simulation.step;
    this.limits = new Map(limitsOf(fluids).map((limit) => [limit.name, limit]));
  }

  /** Warns once of each limit. Only rank 0 has the values. */
  async look(): Promise<string[]> {
    const [{ step }, { steps }] = [this.simulation, this.flowCase];
    this.due =
      step < steps ? Math.min(steps, step + Math.max(FIRST_WAIT, Math.min(step - this.first, LONGEST_WAIT))) : Infinity;
    const fresh = (await this.measure()).filter((limit) => {
      const known = this.limits.get(limit.name);
      if (!known || limit.value > known.value) this.limits.set(limit.name, limit);
      return isPassed(limit) && !(known && isPassed(known));
    });
    return fresh.map((limit) => `at step ${step}, ${limitWarning(this.flowCase, limit, [...this.limits.values()])}`);
  }

  /** Puts the limits that were passed in the place of the usual advice. */
  explain(error: DivergenceError): void {
    const limits = [...this.limits.values()];
    const [passed, others] = [limits.filter(isPassed).map(describeLimit), gridWarnings(this.fluids)];
    const cause =
      passed.length + others.length > 0
        ? `A limit was passed: ${[...passed, ...others].join('; and ')}`
        : `No limit was seen to be passed. The nearest: ${describeLimit(cheapest(limits, shareOfStep))}`;
    error.message = `${error.message.replace(/ Try [^.]*$/, '')} ${cause}. ${stepAdvice(this.flowCase, limits)}`;
  }

  private async measure(): Promise<Limit[]> {
    const { simulation, flowCase } = this;
    const [{ size, kernel }, densities] = [simulation, [1, this.fluids.rho2]];
    // What leaves by an outlet comes to its pressure.
    const isOpen = Object.values(flowCase.flow.boundaries ?? {}).some(({ type }) => type === 'outlet');
    const ranges = densities.map(() => (isOpen ? [0, 0] : [Infinity, -Infinity]));
    let fastest = 0;
    for (const box of someSlabs(size, WATCHED_CELLS, this.looks++)) {
      const { velocity, scalars = {}, outputs = {} } = await simulation.fields(box);
      if (simulation.world.rank > 0) continue;
      forEachCell(box, (cell, x, y, z) => {
        if (simulation.isSolid(x, y, z)) return;
        const [phase, pressure] = [scalars[PHASE][cell], outputs.p[cell]];
        const fluid = Number(phase < 0.5);
        if (phase > EDGE && phase < 1 - EDGE)
          fastest = Math.max(fastest, Math.hypot(...velocity.subarray(cell * size.length, (cell + 1) * size.length)));
        else if (outputs.rho[cell] < PURE * densities[fluid])
          ranges[fluid] = [Math.min(ranges[fluid][0], pressure), Math.max(ranges[fluid][1], pressure)];
      });
    }
    const squeezes = ranges.map(([low, high], fluid) => Math.max(0, high - low) / (kernel.cs2 * densities[fluid]));
    return [speedLimit(fastest), ...squeezes.map((value, fluid) => squeezeLimit(fluid, value))];
  }
}
