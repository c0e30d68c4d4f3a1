/** A user's `omega`, checked against the rates that a collision takes. */
import { InputError } from './errors.ts';
import type { Kernel } from './kernel.ts';
import { quote } from './text.ts';

/** The shear rate, with the other rates at 1, or a list with one rate for each moment. */
export type Omega = number | readonly number[];

export interface Relaxation {
  /** Whether the cheaper variant of the kernel will do. It has the shear rate alone in `rates`. */
  readonly shearOnly: boolean;
  readonly rates: Float64Array;
}

function checked(field: string, rate: number): number {
  if (typeof rate === 'number' && rate > 0 && rate < 2) return rate;
  throw new InputError(`${field}: a rate must lie between 0 and 2, both excluded, not ${quote(rate)}`);
}

export function relaxationOf({ name, rates: roles }: Pick<Kernel, 'name' | 'rates'>, omega: Omega): Relaxation {
  if (!Array.isArray(omega)) return { shearOnly: true, rates: Float64Array.of(checked('omega', omega as number)) };
  if (omega.length !== roles.length) {
    throw new InputError(`omega: ${name} takes one number or a list of ${roles.length}, not of ${omega.length}`);
  }
  const rates = Float64Array.from(roles, (role, i) => (role === 'conserved' ? 0 : checked(`omega[${i}]`, omega[i])));
  const shear = rates[roles.indexOf('shear')] ?? 1;
  const shearOnly = roles.every((role, i) => role === 'conserved' || rates[i] === (role === 'shear' ? shear : 1));
  return { shearOnly, rates: shearOnly ? Float64Array.of(shear) : rates };
}
