/** A user's `omega` and parameters, checked against those that a collision takes. */
import { InputError } from './errors.ts';
import type { Kernel } from './kernel.ts';
import { closest, listOf, quote } from './text.ts';

/** The shear rate; a list with one rate for each moment; or rates by name, as in `{shear: 1.8, bulk: 1.2}`. */
export type Omega = number | readonly number[] | Readonly<Record<string, number>>;

export type Parameters = Readonly<Record<string, number>>;

export type RateFacts = Pick<Kernel, 'name' | 'rates' | 'rateGroups' | 'parameters' | 'defaultRates'>;

export interface Relaxation {
  /** Whether the cheaper variant of the kernel will do. It has the shear rate alone before the parameters in `rates`. */
  readonly shearOnly: boolean;
  readonly rates: Float64Array;
  /** The first shear rate, and the parameters. */
  readonly brief: Float64Array;
}

function checked(field: string, rate: number): number {
  if (typeof rate === 'number' && rate > 0 && rate < 2) return rate;
  throw new InputError(`${field}: a rate must lie between 0 and 2, both excluded, not ${quote(rate)}`);
}

function checkKeys(field: string, given: object, known: readonly string[], owner: string): void {
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray === undefined) return;
  const guess = closest(stray, known);
  const advice = guess ? `did you mean "${guess}"?` : `it has ${listOf(known, 'and') || 'none'}`;
  throw new InputError(`${field}: ${owner} has no ${quote(stray)} that can be set; ${advice}`);
}

/** In the kernel's order, with its defaults for those that are not given. */
export function parametersOf({ name, parameters = {} }: RateFacts, given: Parameters = {}): number[] {
  checkKeys('parameters', given, Object.keys(parameters), name);
  return Object.entries({ ...parameters, ...given }).map(([key, value]) => {
    if (Number.isFinite(value)) return value;
    throw new InputError(`parameters.${key}: must be a finite number, not ${quote(value)}`);
  });
}

export function relaxationOf(kernel: RateFacts, omega: Omega, parameters?: Parameters): Relaxation {
  const { name, rates: roles } = kernel;
  const values = parametersOf(kernel, parameters);
  const main = roles.indexOf('shear');
  const defaultsAt = (shear: number): number[] =>
    Array.from(
      kernel.defaultRates?.([shear, ...values]) ?? roles.map((role) => ({ conserved: 0, shear, other: 1 })[role]),
    );

  function fromNames(named: Parameters): number[] {
    const groups = kernel.rateGroups ?? { shear: roles.flatMap((role, i) => (role === 'shear' ? i : [])) };
    checkKeys('omega', named, Object.keys(groups), name);
    const first = Object.keys(named).find((group) => groups[group].includes(main));
    if (!first)
      throw new InputError(
        `omega: it needs "${Object.keys(groups).find((group) => groups[group].includes(main))}" too`,
      );
    const list = defaultsAt(checked(`omega.${first}`, named[first]));
    // A smaller group wins over one that holds it.
    const breadth = (group: string): number => Number(group === 'even' || group === 'odd');
    for (const group of Object.keys(named).sort((a, b) => breadth(b) - breadth(a))) {
      for (const i of groups[group]) list[i] = checked(`omega.${group}`, named[group]);
    }
    return list;
  }

  function fromList(list: readonly number[]): number[] {
    if (list.length === roles.length)
      return roles.map((role, i) => (role === 'conserved' ? 0 : checked(`omega[${i}]`, list[i])));
    throw new InputError(`omega: ${name} takes one number or a list of ${roles.length}, not of ${list.length}`);
  }

  const isNamed = omega instanceof Object && Object.getPrototypeOf(omega) === Object.prototype;
  const list = Array.isArray(omega) ? fromList(omega) : isNamed ? fromNames(omega as Parameters) : undefined;
  const shear = list ? (list[main] ?? 1) : checked('omega', omega as number);
  const [defaults, brief] = [defaultsAt(shear), Float64Array.of(shear, ...values)];
  if (!(list ?? defaults).every(Number.isFinite)) {
    throw new InputError(`omega: at ${shear}, a formula for a rate of ${name} has no finite value`);
  }
  const shearOnly = !list || list.every((rate, i) => rate === defaults[i]);
  return { shearOnly, rates: shearOnly ? brief : Float64Array.of(...list, ...values), brief };
}

/** The most numbers that a kernel's rates and parameters come to. */
export function settingCount({ rates, parameters = {} }: RateFacts): number {
  return rates.length + Object.keys(parameters).length;
}
