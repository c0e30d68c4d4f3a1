/** Reads the uniform state that a scheme is analysed in, unless its user names another. */
import { InputError, within } from '../../../common/errors.ts';
import { listOf, quote } from '../../../common/text.ts';
import { numberOf } from '../../algebra/calculation.ts';
import { inState, type State } from '../../analysis/operating-point.ts';
import { isThermal } from '../../scheme/moments.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { elaborateNumber } from './elaborate.ts';
import { type Piece, placeOf } from './piece.ts';

function withValue(scheme: Scheme, name: string, value: number): Scheme {
  const scalars = scheme.system.scalars.map((scalar) => scalar.name);
  const known = ['rho', ...(isThermal(scheme) ? ['temperature'] : []), ...scalars];
  if (!known.includes(name)) throw new InputError(`expected ${listOf(known)}, not ${quote(name)}`);
  if (name === 'rho') return inState(scheme, undefined, value);
  const state: State = scalars.includes(name) ? { scalars: { [name]: value } } : { temperature: value };
  return inState(scheme, undefined, undefined, state);
}

/** A later piece wins over an earlier one. */
export function readState(scheme: Scheme, pieces: readonly Piece[]): Pick<Scheme, 'density' | 'state'> {
  let stated = scheme;
  for (const piece of pieces) {
    for (const [name, text] of Object.entries(piece.file.state ?? {}))
      stated = within(placeOf(piece, `state.${name}`), () => withValue(stated, name, numberOf(elaborateNumber(text))));
  }
  return { density: stated.density, state: stated.state };
}
