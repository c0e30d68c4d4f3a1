/** The programs of a flow and of its scalars, joined into one. Each has been checked against its own definition. */
import type { Variant } from '../../../common/kernel.ts';
import { applied, type Calculation } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { HALF } from '../../algebra/rational.ts';
import { collisionOf, type Style } from '../../compiler/collision.ts';
import { equilibriumForm, startForm } from '../../compiler/forms/equilibrium.ts';
import { STAGES } from '../../compiler/forms/stages.ts';
import { evaluate, outputsOf } from '../../compiler/graph/evaluate.ts';
import { constant, Graph, NOTHING, type Program, scaled, type Value } from '../../compiler/graph/graph.ts';
import { buildFactored } from '../../compiler/graph/polynomial.ts';
import { flatten } from '../../frontend/language/elaborate.ts';
import { takesForce } from '../../scheme/options.ts';
import type { Coupling, Scalar } from './coupling.ts';

/** What the code calls a user's scalar or input. */
export function inCode(name: string): string {
  return `${name}_`;
}

/** The kernel's name for `omega` or a parameter of a scalar's scheme. */
export function parameterOf({ name }: Scalar, own: string): string {
  return `${own.replace('$', '')}_${name}`;
}

const stageOf = ({ name }: Scalar): string => `The scalar ${name}`;

/** Multiplying out cancels an offset exactly, as in `b*T - b*293`, before anything is rounded. */
function build(graph: Graph, formula: Calculation, lookUp: (name: string) => Value): Value {
  const parts: Value[] = [];
  const polynomial = flatten(formula, (part) => {
    const isCall = !(part instanceof Polynomial) && part.kind === 'call';
    const value = isCall
      ? applied(
          graph.arithmetic,
          part.name,
          part.operands.map((operand) => build(graph, operand, lookUp)),
        )
      : build(graph, part, lookUp);
    return Polynomial.variable(`#${parts.push(value) - 1}`);
  });
  return buildFactored(graph, polynomial, (name) =>
    name.startsWith('#') ? parts[Number(name.slice(1))] : lookUp(name),
  );
}

class Joiner {
  readonly graph: Graph = new Graph();
  private readonly coupling: Coupling;
  /** Whether the cell is given a force and the inputs. */
  private readonly driven: boolean;

  constructor(coupling: Coupling, driven: boolean) {
    this.coupling = coupling;
    this.driven = driven;
  }

  /** `amounts` has what each scalar has above its offset. */
  formula(formula: Calculation, amounts: readonly Value[]): Value {
    const names = this.coupling.scalars.map(({ name }) => name);
    return build(this.graph, formula, (name) => amounts[names.indexOf(name)] ?? this.drive(inCode(name)));
  }

  flow(program: Program, amounts: readonly Value[]): Map<string, Value> {
    const { graph } = this;
    const { flow, force, relaxationTime } = this.coupling;
    const input = (name: string): Value => {
      const axis = flow.axes.findIndex((letter) => name === `F${letter}`);
      if (axis >= 0) {
        const total = graph.sum(this.drive(name), force ? this.formula(force[axis], amounts) : NOTHING);
        return graph.label(graph.settle(total), `total_${name}`, STAGES.conserved);
      }
      const isShear = name === 'omega' || flow.rates[Number(/^omega(\d+)$/.exec(name)?.[1])]?.role === 'shear';
      if (!isShear || !relaxationTime) return graph.input(name);
      return graph.label(
        graph.settle(graph.reciprocal(this.formula(relaxationTime, amounts))),
        'omega_here',
        STAGES.relax,
      );
    };
    return evaluate(program, graph.arithmetic, input, (node, value) => graph.relabel(value, program.labels.get(node)));
  }

  /** `given` has the velocity, and the scalar's amount if its program takes one. */
  scalar(scalar: Scalar, program: Program, given: (name: string) => Value): Map<string, Value> {
    const { graph } = this;
    const input = (name: string): Value => {
      if (/^f\d/.test(name)) return graph.input(`f${scalar.first + Number(name.slice(1))}`);
      return name === 'omega' || name.startsWith('$') ? graph.input(`$${parameterOf(scalar, name)}`) : given(name);
    };
    return evaluate(program, graph.arithmetic, input, (node, value) => {
      const label = program.labels.get(node);
      graph.relabel(
        value,
        label && { ...label, name: `${label.name.replace('$', '')}_${scalar.name}$`, stage: stageOf(scalar) },
      );
    });
  }

  finish(
    fields: Iterable<readonly [string, Value]>,
    populations: readonly Value[],
    stages: readonly string[],
  ): Program {
    const outputs = [...fields, ...populations.map((value, i) => [`post${i}`, value] as const)];
    return this.graph.finish(outputs, [
      ...new Set([...stages, ...Object.values(STAGES)]),
      ...this.coupling.scalars.map(stageOf),
    ]);
  }

  private drive(name: string): Value {
    return this.driven ? this.graph.input(name) : NOTHING;
  }
}

/** The share of each population in what is added to a scalar that moves with the fluid. */
function withSource(
  graph: Graph,
  { scheme }: Scalar,
  populations: readonly Value[],
  added: Value,
  velocity: (name: string) => Value,
): Value[] {
  const carried = scheme.axes.map((axis) => graph.product(added, velocity(`u${axis}`)));
  return populations.map((value, i) => {
    const along = carried.map((flux, axis) =>
      scaled(scheme.spacing[axis].mul(scheme.velocities[i][axis]).div(scheme.cs2), flux),
    );
    return graph.sum(value, scaled(scheme.weights[i], graph.sum(added, ...along)));
  });
}

/** The scalars act on the flow, which then carries them. Sources are integrated by the midpoint rule. */
export function coupledCollision(coupling: Coupling, { shearOnly, forced }: Variant, style: Style): Program {
  const { flow, scalars, force } = coupling;
  const joiner = new Joiner(coupling, forced);
  const { graph } = joiner;
  const programs = scalars.map(({ scheme }) =>
    collisionOf(scheme, { shearOnly: true, forced: true }, { form: 'fast', departures: false }),
  );
  const amounts = scalars.map(
    (scalar, i) => joiner.scalar(scalar, programs[i], (name) => graph.input(name)).get('rho') as Value,
  );
  const program = collisionOf(flow, { shearOnly, forced: takesForce(flow) && (forced || force !== undefined) }, style);
  const collided = joiner.flow(program, amounts);
  const velocity = (name: string): Value => collided.get(name) as Value;
  const sourcesAt = (values: readonly Value[]): Value[] =>
    scalars.map(({ source }) => (source ? joiner.formula(source, values) : NOTHING));
  const sources = sourcesAt(sourcesAt(amounts).map((source, i) => graph.sum(amounts[i], scaled(HALF, source))));
  const carried = scalars.flatMap((scalar, i) =>
    withSource(graph, scalar, outputsOf(joiner.scalar(scalar, programs[i], velocity)), sources[i], velocity),
  );
  const fields = [
    ...[...collided].filter(([name]) => !name.startsWith('post')),
    ...scalars.map(({ name, offset }, i) => [inCode(name), graph.sum(amounts[i], constant(offset))] as const),
  ];
  return joiner.finish(fields, [...outputsOf(collided), ...carried], program.stages);
}

/** The populations to `start` from, or else those that the collision leaves alone where there is no force. */
export function coupledEquilibrium(coupling: Coupling, start: boolean): Program {
  const { flow, scalars } = coupling;
  const joiner = new Joiner(coupling, start);
  const { graph } = joiner;
  const amounts = scalars.map(({ name, offset }) => graph.difference(graph.input(inCode(name)), constant(offset)));
  const flowing = joiner.flow(start ? startForm(flow) : equilibriumForm(flow), amounts);
  const carried = scalars.map((scalar, i) =>
    joiner.scalar(scalar, equilibriumForm(scalar.scheme), (name) => (name === 'rho' ? amounts[i] : graph.input(name))),
  );
  return joiner.finish(
    [],
    [flowing, ...carried].flatMap((outputs) => outputsOf(outputs)),
    [],
  );
}
