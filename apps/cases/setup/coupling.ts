/** What a case's kernel is derived from: its scheme, coupled to its scalars, and to a force or a viscosity that follows them. */
import { InputError, within } from '../../../common/errors.ts';
import type { Expression } from '../../../common/expression.ts';
import { recent } from '../../../common/memo.ts';
import { type CouplingOptions, couple } from '../../../derive/frontend/couple.ts';
import { perScheme } from '../../../derive/method/cache.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { compile, VARIABLES } from '../expressions/evaluate.ts';
import { KernelFormulas } from '../expressions/kernel-formulas.ts';
import { centresOf, grid } from '../expressions/sampling.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';
import { type CaseScalar, checkScalarNames, readScalars, scalarNames } from './scalars.ts';
import type { Start } from './starts.ts';

export interface CaseCoupling {
  readonly source: Scheme;
  readonly flow: Pick<Flow, 'force' | 'scalars' | 'inputs'>;
  readonly scalars: readonly CaseScalar[];
  /** At the start, in lattice units, if the viscosity varies. */
  readonly leastViscosity?: number;
  /** In lattice units, if it is uniform and steady, and the kernel adds no other force. */
  readonly gravity?: Vector;
}

/** Gives nothing if it is the same everywhere and always. */
function leastViscosity(
  { viscosity = 1 }: CaseDocument,
  scope: Scope,
  scalars: readonly CaseScalar[],
): number | undefined {
  const { units, axes, constants } = scope;
  const variables = [...VARIABLES, ...scalars.map(({ name }) => name)];
  const allowed = variables.filter((name) => !['x', 'y', 'z'].includes(name) || axes.includes(name));
  const { evaluate, uses } = within('viscosity', () => compile(viscosity, constants, allowed, variables));
  if (uses.size === 0) return undefined;
  const values = grid(centresOf(scope)).map((position) => {
    const place = [0, 1, 2, 3].map((axis) => (position[axis] ?? 0) * units.length);
    const value = evaluate(Float64Array.of(...place, ...scalars.map(({ startsAt }) => startsAt(position))));
    if (value > 0 && value < Infinity) return value / units.viscosity;
    throw new InputError(
      `viscosity: must be more than 0, but starts as ${value} at (${place.slice(0, axes.length).join(', ')})`,
    );
  });
  return Math.min(...values);
}

/** The part of the force that follows the state of a cell, and with it the weight of the fluid. */
function ownForce(
  { force, gravity }: CaseDocument,
  scope: Scope,
  formulas: KernelFormulas,
  isOwn: readonly boolean[],
): (Expression | 0)[] | undefined {
  const { units, axes } = scope;
  if (gravity) scope.checkLength('gravity', gravity);
  const components = axes.map((_, axis): Expression | 0 => {
    const own = isOwn[axis] ? formulas.tree(`force[${axis}]`, force?.[axis] ?? 0, units.forceDensity) : 0;
    if (!gravity?.[axis]) return own;
    const acceleration = formulas.tree(`gravity[${axis}]`, gravity[axis], units.velocity / units.time);
    const weight: Expression = {
      kind: 'binary',
      operator: '*',
      left: { kind: 'name', name: 'inertia' },
      right: acceleration,
    };
    return own === 0 ? weight : { kind: 'binary', operator: '+', left: own, right: weight };
  });
  return components.some(Boolean) ? components : undefined;
}

function uniformGravity({ gravity }: CaseDocument, scope: Scope, formulas: KernelFormulas): Vector | undefined {
  if (!gravity || gravity.some((formula, axis) => formulas.usesState(`gravity[${axis}]`, formula))) return undefined;
  const field = scope.vectorField('gravity', gravity, scope.units.velocity / scope.units.time);
  return Array.isArray(field) ? field : undefined;
}

let schemesSeen = 0;
const numberOf = perScheme(() => schemesSeen++);
const couplings = recent<Scheme>(16);

/** A scheme keeps what is derived from it, so a sweep over cases with the same scalars derives their kernel once. */
function coupleOnce(flow: Scheme, options: CouplingOptions): Scheme {
  const scalars = Object.entries(options.scalars ?? {}).map(([name, { scheme, ...rest }]) => [
    name,
    typeof scheme === 'object' ? numberOf(scheme) : scheme,
    rest,
  ]);
  return couplings(JSON.stringify([numberOf(flow), { ...options, scalars }]), () => couple(flow, options));
}

/** `usual` is the scheme of a scalar that names none. */
export function readCoupling(
  document: CaseDocument,
  scope: Scope,
  scheme: Scheme,
  { solids, starts }: { solids: readonly string[]; starts: readonly Start[] },
  schemeOf: (source: string) => Scheme,
  usual?: 'flow',
): CaseCoupling {
  const names = scalarNames(document, scheme);
  checkScalarNames(names, scope);
  const { units } = scope;
  const taken = [
    ...[...scheme.parameters.keys()].map((symbol) => symbol.slice(1)),
    ...scheme.system.inputs.map(({ name }) => name),
  ];
  const formulas = new KernelFormulas(scope, names, taken);
  const scalars = readScalars({ document, scope, formulas, solids, starts, scheme, usual, schemeOf });
  const isOwn = document.force?.map((formula, axis) => formulas.usesState(`force[${axis}]`, formula)) ?? [];
  const given = document.force?.map((formula, axis) => (isOwn[axis] ? 0 : formula));
  const force = given && scope.vectorField('force', given, units.forceDensity);
  const least = leastViscosity(document, scope, scalars);
  const own = ownForce(document, scope, formulas, isOwn);
  const viscosity =
    least === undefined ? undefined : formulas.tree('viscosity', document.viscosity ?? 1, units.viscosity);
  const added = scalars.flatMap(({ name, options }) => (options ? [[name, options] as const] : []));
  const { inputs, constants } = formulas;
  const source =
    added.length > 0 || own || viscosity
      ? coupleOnce(scheme, {
          scalars: Object.fromEntries(added),
          force: own,
          viscosity,
          inputs: Object.keys(inputs),
          constants,
        })
      : scheme;
  const flow = {
    force,
    inputs,
    scalars: scalars.length > 0 ? Object.fromEntries(scalars.map((scalar) => [scalar.name, scalar.flow])) : undefined,
  };
  const isWeightAlone = !scheme.system.force && !isOwn.includes(true);
  const gravity = isWeightAlone ? uniformGravity(document, scope, formulas) : undefined;
  return { source, flow, scalars, leastViscosity: least, gravity };
}
