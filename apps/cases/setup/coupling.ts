/** What a case's kernel is derived from: its scheme, coupled to whatever scalars and varying viscosity it has. */
import { InputError, within } from '../../../common/errors.ts';
import type { Blueprint } from '../../../derive/codegen/blueprint/blueprint.ts';
import { couple } from '../../../derive/codegen/couple/index.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { compile, VARIABLES } from '../expressions/evaluate.ts';
import { KernelFormulas } from '../expressions/kernel-formulas.ts';
import { centresOf, grid } from '../expressions/sampling.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';
import { type CaseScalar, checkScalarNames, readScalars } from './scalars.ts';

export interface CaseCoupling {
  readonly source: Scheme | Blueprint;
  readonly flow: Pick<Flow, 'force' | 'scalars' | 'inputs'>;
  readonly scalars: readonly CaseScalar[];
  /** At the start, in lattice units, if the viscosity varies. */
  readonly leastViscosity?: number;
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

export function readCoupling(
  document: CaseDocument,
  scope: Scope,
  scheme: Scheme,
  solids: readonly string[],
  schemeOf: (source: string) => Scheme,
): CaseCoupling {
  checkScalarNames(document, scope);
  const { units } = scope;
  const formulas = new KernelFormulas(scope, Object.keys(document.scalars ?? {}));
  const scalars = readScalars({ document, scope, formulas, solids, schemeOf });
  const isOwn = document.force?.map((formula, axis) => formulas.usesScalars(`force[${axis}]`, formula)) ?? [];
  const given = document.force?.map((formula, axis) => (isOwn[axis] ? 0 : formula));
  const force = given && scope.vectorField('force', given, units.forceDensity);
  const least = leastViscosity(document, scope, scalars);
  if (scalars.length === 0 && least === undefined) return { source: scheme, flow: { force }, scalars };

  const own = document.force?.map((formula, axis) =>
    isOwn[axis] ? formulas.tree(`force[${axis}]`, formula, units.forceDensity) : 0,
  );
  const viscosity =
    least === undefined ? undefined : formulas.tree('viscosity', document.viscosity ?? 1, units.viscosity);
  const { inputs, constants } = formulas;
  const source = couple(scheme, {
    scalars: Object.fromEntries(scalars.map(({ name, options }) => [name, options])),
    force: isOwn.includes(true) ? own : undefined,
    viscosity,
    inputs: Object.keys(inputs),
    constants,
  });
  const flow = { force, inputs, scalars: Object.fromEntries(scalars.map((scalar) => [scalar.name, scalar.flow])) };
  return { source, flow, scalars, leastViscosity: least };
}
