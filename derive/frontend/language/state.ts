/** Reads the uniform state that a scheme is analysed in, unless its user names another. */
import { InputError, within } from '../../../common/errors.ts';
import { numberOf } from '../../algebra/calculation.ts';
import { inNamedState } from '../../analysis/operating-point.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { elaborateNumber } from './elaborate.ts';
import { type Piece, placeOf } from './piece.ts';

/** A later piece wins over an earlier one. */
export function readState(scheme: Scheme, pieces: readonly Piece[]): Pick<Scheme, 'density' | 'state'> {
  let stated = scheme;
  for (const piece of pieces) {
    for (const [name, text] of Object.entries(piece.file.state ?? {})) {
      stated = within(placeOf(piece, `state.${name}`), () => {
        if (scheme.system.inputs.some((input) => input.name === name))
          throw new InputError('an input has its typical value as its default, under "inputs"');
        return inNamedState(stated, { [name]: numberOf(elaborateNumber(text)) });
      });
    }
  }
  return { density: stated.density, state: stated.state };
}
