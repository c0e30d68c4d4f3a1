/** Where a scheme is analysed: at which parameters, state and rates, and which groups of rates are free. */
import { groupBy } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import { type Omega, parametersOf, type RateFacts, relaxationOf } from '../../common/rates.ts';
import { closest, listOf, quote, short } from '../../common/text.ts';
import { REAL } from '../algebra/arithmetic.ts';
import { format } from '../algebra/format.ts';
import { isZero, toNumber, total } from '../algebra/rational.ts';
import { ratesForm } from '../compiler/forms/rate-formulas.ts';
import { evaluate, outputsOf } from '../compiler/graph/evaluate.ts';
import { perScheme } from '../method/cache.ts';
import { rateRoles } from '../method/symbols.ts';
import { isThermal, type Moment } from '../scheme/moments.ts';
import { exponentsOf, monomialsIn } from '../scheme/monomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { temperatureOf, valuesAtRest } from './at-rest.ts';

/** Rates that must be equal if the collision is to treat the axes alike. */
export interface RateGroup {
  /** Its first moment, or `odd` for TRT. */
  readonly name: string;
  /** Places in a list of rates. */
  readonly indices: readonly number[];
}

/** What it takes to read a user's `omega` and parameters. */
export const rateFactsOf: (scheme: Scheme) => Required<RateFacts> = perScheme((scheme) => {
  const names = [...scheme.parameters.keys()];
  const list = ratesForm(scheme, { shearOnly: true, forced: false }, true);
  const rateGroups: Record<string, number[]> = {};
  for (const [index, { groups, role, free }] of scheme.rates.entries()) {
    for (const group of free || role === 'shear' ? groups : [])
      rateGroups[group] = [...(rateGroups[group] ?? []), index];
  }
  return {
    name: scheme.name,
    rates: rateRoles(scheme),
    rateGroups,
    parameters: Object.fromEntries([...scheme.parameters].map(([name, value]) => [name.slice(1), value])),
    defaultRates: (given) => outputsOf(evaluate(list, REAL, (name) => given[names.indexOf(name) + 1])),
  };
});

/** What a uniform flow has beside its density and its velocity. The rest stay as the scheme has them. */
export interface State {
  readonly scalars?: Readonly<Record<string, number>>;
  readonly inputs?: Readonly<Record<string, number>>;
  /** Of a scheme that conserves energy. 1 is the lattice's own. */
  readonly temperature?: number;
}

const originals = new WeakMap<Scheme, Scheme>();

/** The scheme before it was put in a state. Its programs serve every state, and so are built once. */
export function asWritten(scheme: Scheme): Scheme {
  return originals.get(scheme) ?? scheme;
}

function restated(
  scheme: Scheme,
  { density, parameters, state }: Pick<Scheme, 'density' | 'parameters' | 'state'>,
): Scheme {
  const result = { ...scheme, density, parameters, state };
  originals.set(result, asWritten(scheme));
  return result;
}

/** Makes a change to the formulas once for all states. `change` gives back its scheme if there is nothing to change. */
export function variantOf(change: (scheme: Scheme) => Scheme): (scheme: Scheme) => Scheme {
  const changed = perScheme(change);
  return perScheme((scheme) => {
    const variant = changed(asWritten(scheme));
    return variant === asWritten(scheme) ? scheme : restated(variant, scheme);
  });
}

/** By the symbols that formulas have for them. */
function readState(scheme: Scheme, { temperature, ...named }: State): [string, number][] {
  const entries = (['scalars', 'inputs'] as const).flatMap((key) =>
    Object.entries(named[key] ?? {}).map(([name, value]): [string, number] => {
      const names = scheme.system[key].map((other) => other.name);
      if (!names.includes(name)) {
        const guess = closest(name, names);
        const advice = guess ? `did you mean "${guess}"?` : `it has ${listOf(names, 'and') || 'none'}`;
        throw new InputError(`${key}: ${scheme.name} has no ${key.slice(0, -1)} ${quote(name)}; ${advice}`);
      }
      if (!Number.isFinite(value)) throw new InputError(`${key}.${name}: must be a finite number, not ${quote(value)}`);
      return [scheme.system[key][names.indexOf(name)].symbol, value];
    }),
  );
  if (temperature === undefined) return entries;
  if (!isThermal(scheme)) throw new InputError(`temperature: ${scheme.name} does not conserve energy, and so has none`);
  return [...entries, ['temperature', positive('temperature', temperature)]];
}

function positive(field: string, value: number): number {
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InputError(`${field}: must be more than 0, not ${value}`);
}

/** The scheme with other defaults for its parameters, in a fluid of this density and state. */
export function inState(
  scheme: Scheme,
  parameters?: Readonly<Record<string, number>>,
  density: number = scheme.density,
  state: State = {},
): Scheme {
  // What a scalar's populations add up to may have either sign.
  if (!(scheme.carried && Number.isFinite(density))) positive('density', density);
  const [values, changes] = [parametersOf(rateFactsOf(scheme), parameters), readState(scheme, state)];
  const isSame =
    density === scheme.density && [...scheme.parameters.values()].every((value, index) => value === values[index]);
  if (isSame && changes.length === 0) return scheme;
  return restated(scheme, {
    density,
    parameters: new Map([...scheme.parameters.keys()].map((name, index) => [name, values[index]])),
    state: new Map([...(scheme.state ?? []), ...changes]),
  });
}

/** All of the state that a scheme is in. It has only the keys that the scheme has a use for. */
export function stateOf(scheme: Scheme): State & { readonly density: number } {
  const [{ scalars, inputs }, value] = [scheme.system, valuesAtRest(scheme, 1)];
  const given = (symbol: string, offset: number = 0): number => scheme.state?.get(symbol) ?? value(0, symbol) + offset;
  return {
    density: scheme.density,
    ...(isThermal(scheme) && { temperature: temperatureOf(scheme) }),
    ...(scalars.length > 0 && {
      scalars: Object.fromEntries(scalars.map(({ name, symbol, offset }) => [name, given(symbol, toNumber(offset))])),
    }),
    ...(inputs.length > 0 && { inputs: Object.fromEntries(inputs.map(({ name, symbol }) => [name, given(symbol)])) }),
  };
}

/** The same by the names that formulas have for them, as in a scheme's `state`. */
export function namedState(scheme: Scheme): Record<string, number> {
  const { density, temperature, scalars, inputs } = stateOf(scheme);
  return { rho: density, ...(temperature && { temperature }), ...scalars, ...inputs };
}

export function inNamedState(scheme: Scheme, values: Readonly<Record<string, number>>): Scheme {
  const [entries, known] = [Object.entries(values), Object.keys(namedState(scheme))];
  const stray = Object.keys(values).find((name) => !known.includes(name));
  if (stray !== undefined) throw new InputError(`expected ${listOf(known)}, not ${quote(stray)}`);
  const [scalars, inputs] = [scheme.system.scalars, scheme.system.inputs].map((list) =>
    Object.fromEntries(entries.filter(([key]) => list.some(({ name }) => name === key))),
  );
  const temperature = 'temperature' in { ...scalars, ...inputs } ? undefined : values.temperature;
  return inState(scheme, undefined, values.rho, { scalars, inputs, temperature });
}

/** `rho = 1, Bx = 0.1`. */
export function stateInWords(scheme: Scheme): string {
  return Object.entries(namedState(scheme))
    .map(([name, value]) => `${name} = ${short(value, 6)}`)
    .join(', ');
}

/** One rate for each moment, with 0 for the conserved ones. A rate that follows the cell has a placeholder. */
export function rateList(scheme: Scheme, omega: Omega): number[] {
  const facts = rateFactsOf(scheme);
  const { shearOnly, rates } = relaxationOf(facts, omega);
  return shearOnly ? Array.from(facts.defaultRates(rates)) : Array.from(rates.subarray(0, scheme.rates.length));
}

/** The first, should a list have several. */
export function shearRateOf(scheme: Scheme, omega: Omega): number {
  return rateList(scheme, omega)[rateRoles(scheme).indexOf('shear')] ?? 1;
}

/** The same for moments that differ by a change of axes. It tells the sums of like terms from their differences. */
function familyOf({ polynomial, order }: Moment): string {
  const leading = monomialsIn(polynomial).filter(([monomial]) => monomial.length === order);
  const shapes = new Set(leading.map(([monomial]) => exponentsOf(monomial).sort().join()));
  return `${[...shapes].sort().join(' ')} ${isZero(total(leading.map(([, factor]) => factor)))}`;
}

export function freeGroups(scheme: Scheme): RateGroup[] {
  const free = scheme.rates.flatMap(({ role, free }, index) => (role === 'other' && free ? index : []));
  if (methodOf(scheme).parts) return free.map((index) => ({ name: scheme.rates[index].groups[0], indices: [index] }));
  const families = groupBy(free, (index) => familyOf(scheme.moments[index]));
  return [...families.values()].map((indices) => ({ name: format(scheme.moments[indices[0]].polynomial), indices }));
}
