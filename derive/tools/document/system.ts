/** What a scheme has beyond the collision of its first set, gathered for print. */
import { type Calculation, formatCalculation, namesBehind, renamed } from '../../algebra/calculation.ts';
import { plainName } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { perScheme } from '../../method/cache.ts';
import { definitionsIn, meaningsOf } from '../../method/meanings.ts';
import { relaxationsOf } from '../../method/relaxation.ts';
import { stencilOf } from '../../method/system.ts';
import type { Scalar, Scheme } from '../../scheme/scheme.ts';

export interface Named {
  readonly name: string;
  readonly value: Calculation;
}

/** A row of a scalar's table. */
export type Row = Readonly<Record<'moment' | 'rate' | 'attractor' | 'source', Calculation>>;

/** In its own set a scalar is called `rho`, which a reader would take for the density. */
function asRead({ symbol, aliases }: Scalar, formula: Calculation): Calculation {
  return renamed(formula, (name) => (name === 'rho' ? symbol : name === '$rho' ? 'rho' : (aliases?.get(name) ?? name)));
}

/** It is empty for a scalar that follows the flow. */
export function tableOf(scalar: Scalar): Row[] {
  const { scheme } = scalar;
  return (scheme ? relaxationsOf(scheme) : []).map(({ polynomial, rate, after, source, surplus }, index) => ({
    moment: polynomial,
    rate:
      scheme?.moments[index].role === 'conserved'
        ? Polynomial.ZERO
        : asRead(scalar, scheme?.rates[rate].formula as Polynomial),
    attractor: asRead(scalar, after),
    source: asRead(scalar, source.plus(surplus)),
  }));
}

/** The definitions of every set that the first set's collision has not shown, and that something needs. */
export const furtherDefinitions: (scheme: Scheme) => Named[] = perScheme((scheme) => {
  const { force = [], fields, outputs, scalars } = scheme.system;
  const sets = scalars.flatMap((scalar) => (scalar.scheme ? { scalar, own: scalar.scheme } : []));
  const roots = [
    ...force,
    ...outputs.values(),
    ...fields.flatMap(({ formula, wall }) => [formula, wall ?? []].flat()),
    ...[scheme, ...sets.map(({ own }) => own)].flatMap((own) => definitionsIn(own).map(([, value]) => value)),
    ...scalars.flatMap(tableOf).flatMap(Object.values),
    ...scheme.attractors.values(),
    ...scheme.sources.values(),
    ...scheme.rates.map(({ formula }) => formula),
    ...(scheme.equilibrium ?? []),
  ];
  const meaningOf = (name: string): Calculation | undefined =>
    meaningsOf(scheme)(name) ?? sets.find(({ own }) => own.definitions.has(name))?.own.definitions.get(name);
  const used = new Set(roots.flatMap((root) => [...namesBehind(root, meaningOf)]));
  const shown = new Set([
    '$rho',
    ...scalars.map(({ symbol }) => symbol),
    ...definitionsIn(scheme).map(([name]) => name),
  ]);
  return [
    ...definitionsIn(scheme, used).map(([name, value]) => ({ name, value })),
    ...sets.flatMap(({ scalar, own }) =>
      definitionsIn(own, used).map(([name, value]) => ({ name, value: asRead(scalar, value) })),
    ),
  ].filter(({ name }) => !shown.has(name));
});

/** For `derive --format json`. Each key is there only if the scheme has such a thing. */
export interface SystemDerivation {
  readonly inputs?: Readonly<Record<string, number>>;
  readonly force?: readonly string[];
  /** Each is Σ weights[i] (a(x + eᵢ) − a(x)), with `of` for a. */
  readonly derivatives?: Readonly<Record<string, { of: string; wall?: string; weights: readonly string[] }>>;
  readonly scalars?: Readonly<
    Record<string, { velocities: Scheme['velocities']; cs2: string; table: readonly Record<keyof Row, string>[] }>
  >;
  readonly outputs?: Readonly<Record<string, string>>;
}

export function systemDerivation(scheme: Scheme): SystemDerivation {
  const { inputs, force, fields, derivatives, scalars, outputs } = scheme.system;
  const record = <T>(entries: readonly (readonly [string, T])[]): Record<string, T> | undefined =>
    entries.length > 0 ? Object.fromEntries(entries) : undefined;
  const text = (formula: Calculation): string => formatCalculation(formula);
  return {
    inputs: record(inputs.map(({ name, value }) => [name, value])),
    force: force?.map(text),
    derivatives: record(
      derivatives.map((derivative) => {
        const { formula, wall } = fields[derivative.field];
        const weights = stencilOf(scheme, derivative).map((weight) => weight.toFraction());
        return [plainName(derivative.symbol), { of: text(formula), wall: wall && text(wall), weights }];
      }),
    ),
    scalars: record(
      scalars.map((scalar) => {
        const { velocities, cs2 } = scalar.scheme ?? scheme;
        const table = tableOf(scalar).map(({ moment, rate, attractor, source }) => ({
          moment: text(moment),
          rate: text(rate),
          attractor: text(attractor),
          source: text(source),
        }));
        return [scalar.name, { velocities, cs2: cs2.toFraction(), table }];
      }),
    ),
    outputs: record([...outputs].map(([name, formula]) => [name, text(formula)])),
  };
}
