/** A flow and the scalars that it carries, as one kernel with more populations. */
import type { Variant } from '../../../common/kernel.ts';
import { memoByValue } from '../../../common/memo.ts';
import { MODULAR, scramble } from '../../algebra/arithmetic.ts';
import { type Calculation, calculate, formatCalculation } from '../../algebra/calculation.ts';
import { formatNumber } from '../../algebra/format.ts';
import { toNumber, ZERO } from '../../algebra/rational.ts';
import type { Style } from '../../compiler/collision.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { type Blueprint, blueprintOf } from '../blueprint/blueprint.ts';
import { hashOf } from '../blueprint/signature.ts';
import { type Coupling, type CouplingOptions, readCoupling, type Scalar } from './coupling.ts';
import { coupledCollision, coupledEquilibrium, inCode, parameterOf } from './programs.ts';

function signatureOf({ flow, scalars, inputs, force, relaxationTime }: Coupling): string {
  const print = (formula?: Calculation): string | undefined =>
    formula && calculate(formula, MODULAR, scramble).toString(36);
  const carried = scalars.map(({ name, scheme, offset, source }) => [
    name,
    blueprintOf(scheme).facts.signature,
    offset.toFraction(),
    print(source),
  ]);
  return hashOf([blueprintOf(flow).facts.signature, carried, inputs, force?.map(print), print(relaxationTime)]);
}

function parametersOf(scalar: Scalar): [string, number][] {
  return [['omega', scalar.omega] as const, ...scalar.scheme.parameters].map(([own, value]) => [
    parameterOf(scalar, own),
    value,
  ]);
}

function detailsOf(
  { scalars, inputs, force, relaxationTime }: Coupling,
  parameters: Readonly<Record<string, number>>,
): string[] {
  const carried = scalars.flatMap(({ name, scheme, first, offset, source }) => [
    `Populations ${first} to ${first + scheme.velocities.length - 1} add up to ${name}${offset.equals(0) ? '' : ` - ${formatNumber(offset)}`}, also where those of the flow are departures.`,
    `Their velocities are ${scheme.velocities.map((velocity) => `(${velocity.join(', ')})`).join(' ')}, and their cs2 is ${formatNumber(scheme.cs2)}.`,
    ...(source ? [`Their source is ${formatCalculation(source)}.`] : []),
  ]);
  const listed = Object.entries(parameters).map(([name, value]) => `${name} (${value})`);
  return [
    '',
    ...carried,
    ...(force ? [`The kernel adds the force (${force.map((formula) => formatCalculation(formula)).join(', ')}).`] : []),
    ...(relaxationTime ? [`Whatever shear rate is given, it uses 1/(${formatCalculation(relaxationTime)}).`] : []),
    ...(scalars.some(({ offset }) => !offset.equals(0))
      ? ['In these formulas a scalar stands for the sum of its populations.']
      : []),
    ...(inputs.length > 0 ? [`After the components of the force come: ${inputs.join(', ')}.`] : []),
    ...(listed.length > 0
      ? [`All the parameters are, in this order and with their defaults: ${listed.join(', ')}.`]
      : []),
  ];
}

/** `deriveKernel` and `generate` take the result as they take a scheme. */
export function couple(flow: Scheme, options: CouplingOptions): Blueprint {
  const coupling = readCoupling(flow, options);
  const { scalars, inputs, force } = coupling;
  const own = blueprintOf(flow);
  const schemes = [flow, ...scalars.map(({ scheme }) => scheme)];
  const parameters = { ...own.facts.parameters, ...Object.fromEntries(scalars.flatMap(parametersOf)) };
  const species = scalars.map(({ name, scheme, first, offset }) => ({
    scalar: name,
    first,
    count: scheme.velocities.length,
    offset: toNumber(offset),
    cs2: toNumber(scheme.cs2),
  }));
  const collisions = memoByValue((variant: Variant, style: Style) => coupledCollision(coupling, variant, style));
  const forces = own.facts.takesForce || inputs.length > 0 ? [true, false] : [false];
  return {
    ...own,
    facts: {
      ...own.facts,
      name: [flow.name, ...scalars.map(({ name }) => name)].join('+'),
      signature: signatureOf(coupling),
      velocities: schemes.flatMap(({ velocities }) => velocities),
      weights: schemes.flatMap(({ weights }) => weights.map(toNumber)),
      species: [{ first: 0, count: flow.velocities.length }, ...species],
      ...(Object.keys(parameters).length > 0 && { parameters }),
      ...(inputs.length > 0 && { inputs }),
      ...(force && { ownForce: true }),
    },
    weights: [...own.weights, ...scalars.flatMap(({ scheme }) => scheme.weights.map(() => ZERO))],
    opposites: [
      ...own.opposites,
      ...scalars.flatMap(({ scheme, first }) => blueprintOf(scheme).opposites.map((i) => (i < 0 ? i : first + i))),
    ],
    summary: [own.summary, ...scalars.map(({ name }) => `carrying ${name}`)].join(', '),
    details: [...own.details, ...detailsOf(coupling, parameters)],
    drive: { name: 'force', inputs: [...own.drive.inputs, ...inputs.map(inCode)] },
    fields: [...own.fields, ...scalars.map(({ name }) => inCode(name))],
    variants: forces.flatMap((forced) => [false, true].map((shearOnly) => ({ shearOnly, forced }))),
    collision: ({ shearOnly, forced }, { form, departures }) => collisions({ shearOnly, forced }, { form, departures }),
    equilibrium: () => coupledEquilibrium(coupling, false),
    start: () => coupledEquilibrium(coupling, true),
  };
}
