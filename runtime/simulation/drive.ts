/** What each cell is given beside its populations: the force, and then the kernel's other inputs. */
import { InputError } from '../../common/errors.ts';
import type { Kernel } from '../../common/kernel.ts';
import { cellsOf, type Field, fieldOf, joined, numberField } from './field.ts';
import type { Flow } from './flow.ts';

export interface Drive extends Field {
  /** Whether a kernel that takes no force will do. */
  readonly zero: boolean;
}

export function driveOf(kernel: Kernel, { force, inputs = {}, size }: Pick<Flow, 'force' | 'inputs' | 'size'>): Drive {
  const cells = cellsOf(kernel, size);
  const quantity = force ?? size.map(() => 0);
  const zero = Array.isArray(quantity) && quantity.every((component) => component === 0);
  if (!zero && !kernel.takesForce) {
    throw new InputError(`force: ${kernel.name} has "forcing: none"; choose another forcing, or leave the force out`);
  }
  const given = {
    ...kernel.inputDefaults,
    ...Object.fromEntries(Object.entries(inputs).filter(([, value]) => value !== undefined)),
  };
  const others = (kernel.inputs ?? []).map((name) =>
    numberField(`inputs.${name}`, Object.hasOwn(given, name) ? given[name] : 0, cells),
  );
  return {
    ...joined([fieldOf('force', quantity, cells, size.length), ...others]),
    zero: zero && others.length === 0 && !kernel.neighbours,
  };
}
