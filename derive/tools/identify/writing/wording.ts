/** One way to say in a scheme file what a design has beyond named options and fixed rates. */
import type { SchemeFile } from '../../../frontend/language/file.ts';

export interface Wording extends Partial<Pick<SchemeFile, 'models' | 'parameters' | 'let'>> {
  /** The formula of the shear rate, unless it is `omega` or a model sets it. */
  readonly shear?: string;
  /** For each moment, any formula that stands for its rate or its attractor as they were measured. */
  readonly rates?: readonly (string | undefined)[];
  readonly attractors?: readonly (string | undefined)[];
}

export function joined(first: Wording, second: Wording): Wording {
  return {
    ...first,
    ...second,
    models: [...(first.models ?? []), ...(second.models ?? [])],
    parameters: { ...first.parameters, ...second.parameters },
    let: { ...first.let, ...second.let },
  };
}
