/** Builds the programs of several sets of populations into one graph, in which each finds what it needs of the others. */
import type { Variant } from '../../../common/kernel.ts';
import { memo } from '../../../common/memo.ts';
import { applied, type Calculation, calculate, flatten } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { ONE } from '../../algebra/rational.ts';
import { type AcrossSets, DEGREE, degreeInVelocity } from '../../method/system.ts';
import type { Axis } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { inCode, type PopulationSet, setsOf } from '../../scheme/system.ts';
import { namedForm } from '../forms/named.ts';
import { STAGES } from '../forms/stages.ts';
import { evaluate } from '../graph/evaluate.ts';
import { constant, Graph, NOTHING, type Program, type Value } from '../graph/graph.ts';
import { buildCalculation, buildFactored, type LookUp } from '../graph/polynomial.ts';
import { solvedForce } from './force.ts';
import { inputsOfSets } from './inputs.ts';
import { variantOfSet } from './interface.ts';

function multipliedOut(graph: Graph, formula: Calculation, lookUp: LookUp): Value {
  const parts: Value[] = [];
  const build = (part: Calculation): Value => multipliedOut(graph, part, lookUp);
  const polynomial = flatten(formula, (part) => {
    const isCall = !(part instanceof Polynomial) && part.kind === 'call';
    const value = isCall ? applied(graph.arithmetic, part.name, part.operands.map(build)) : build(part);
    return Polynomial.variable(`#${parts.push(value) - 1}`);
  });
  return buildFactored(graph, polynomial, (name) =>
    name.startsWith('#') ? parts[Number(name.slice(1))] : lookUp(name),
  );
}

export class Joiner {
  readonly graph: Graph = new Graph();
  readonly sets: readonly PopulationSet[];
  private readonly scheme: Scheme;
  private readonly variant: Variant;
  /** Whether the cell is given by its density, velocity and scalars, and not by its populations. */
  private readonly settled: boolean;
  private readonly input: AcrossSets<Value>;
  private readonly values: readonly LookUp[];
  private forces: readonly Value[] | undefined;

  constructor(scheme: Scheme, variant: Variant, settled: boolean) {
    const { graph } = this;
    [this.scheme, this.variant, this.settled, this.sets] = [scheme, variant, settled, setsOf(scheme)];
    this.values = this.sets.map((_, set) => memo((name: string) => this.build(set, name)));
    this.input = inputsOfSets(scheme, variant, {
      arithmetic: graph.arithmetic,
      given: (name) => graph.input(name),
      value: this.value,
      force: (axis) => this.force(axis),
      rate: (time) => graph.label(graph.settle(graph.reciprocal(this.formula(time))), 'omega_here', STAGES.relax),
    });
  }

  /** Any name of any set. The `rho` of a scalar is what it has above its offset. */
  readonly value: AcrossSets<Value> = (set, name) => this.values[set](name);

  /** Multiplying out cancels an offset exactly, as in `b*T - b*293`, before anything is rounded. */
  formula(formula: Calculation, lookUp: LookUp = this.values[0]): Value {
    const hasOffsets = this.scheme.system.scalars.some(({ offset }) => !offset.equals(0));
    return (hasOffsets ? multipliedOut : buildCalculation)(this.graph, formula, lookUp);
  }

  /** The outputs of one of a set's own programs. */
  run(set: number, program: Program): Map<string, Value> {
    const { graph } = this;
    const scalar = this.scheme.system.scalars[set - 1];
    const input = (name: string): Value => (scalar && name === 'rho' ? this.value(set, name) : this.input(set, name));
    // Each program has chosen where its factors are multiplied in. Carrying them further would cost more of them.
    const arithmetic = { ...graph.arithmetic, multiply: (a: Value, b: Value) => graph.settle(graph.product(a, b)) };
    return evaluate(program, arithmetic, input, (node, value) => {
      const label = program.labels.get(node);
      if (!label || !scalar) graph.relabel(value, label);
      else
        graph.relabel(value, {
          ...label,
          name: `${label.name.replace('$', '')}_${scalar.name}$`,
          stage: this.stageOf(set),
        });
    });
  }

  populations(set: number): Value[] {
    return this.sets[set].velocities.map((_, direction) => this.input(set, `f${direction}`));
  }

  stageOf(set: number): string {
    return `The scalar ${this.scheme.system.scalars[set - 1].name}`;
  }

  /** `stages` are those of the first set's program. */
  finish(outputs: Iterable<readonly [string, Value]>, stages: readonly string[] = []): Program {
    const further = this.sets.slice(1).map((_, index) => this.stageOf(index + 1));
    return this.graph.finish(outputs, [...new Set([...stages, ...Object.values(STAGES)]), ...further]);
  }

  private build(set: number, name: string): Value {
    const { graph, scheme, settled } = this;
    const [own, scalar] = [this.sets[set].scheme, scheme.system.scalars[set - 1]];
    if (scalar && name === 'rho' && settled)
      return graph.difference(graph.input(inCode(scalar.name)), constant(scalar.offset));
    if (!own) return graph.product(graph.sum(...this.populations(set)), graph.reciprocal(this.value(0, 'rho')));
    const variant = variantOfSet(scheme, this.variant, set);
    // What the force of a settled cell is made from cannot wait for that force.
    const forced = variant.forced && (own.carried || !settled);
    return this.run(set, namedForm(own, { ...variant, forced }, name, settled)).get('value') as Value;
  }

  private force(axis: Axis): Value {
    const { graph, scheme } = this;
    const { force, density } = scheme.system;
    const share = density ? graph.reciprocal(this.formula(density)) : constant(ONE);
    const given = scheme.axes.map((letter) =>
      this.variant.forced ? graph.product(graph.input(`F${letter}`), share) : NOTHING,
    );
    if (!force) return given[scheme.axes.indexOf(axis)];
    const moves = (formula: Calculation): boolean =>
      calculate(formula, DEGREE, (name) => degreeInVelocity(scheme)(0, name)) > 0;
    this.forces ??=
      !this.settled && force.some(moves)
        ? solvedForce(graph, scheme, given, this.value)
        : force.map((formula, index) => graph.sum(given[index], this.formula(formula)));
    return graph.label(graph.settle(this.forces[scheme.axes.indexOf(axis)]), `total_F${axis}`, STAGES.conserved);
  }
}
