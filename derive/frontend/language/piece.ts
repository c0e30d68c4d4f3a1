/** The pieces that a scheme is made of, and the sets of populations that they describe. */
import type { Calculation } from '../../algebra/calculation.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import type { Outline } from '../../scheme/scheme.ts';
import type { ModelFile } from './file.ts';

/** A scheme file's own formulas, a model's, or those of an entry under the `scalars` of either. */
export interface Piece {
  /** The name or file of a model. */
  readonly model?: string;
  /** A built-in model means the language's own names, whatever a user has defined. */
  readonly builtin?: boolean;
  readonly scalar?: string;
  readonly file: Partial<ModelFile>;
}

/** A set's own formulas, the models that its file lists, and those that were added from outside. */
export interface Pieces {
  readonly own: Piece;
  readonly listed: readonly Piece[];
  readonly added: readonly Piece[];
}

/** One set of populations, while its formulas are read. */
export interface Draft extends Pieces {
  readonly outline: Outline;
  readonly definitions: Map<string, Calculation>;
  /** Gives `rate_shear`, `nu0` and the like their meaning in a piece. */
  ofRates?(name: string, piece: Piece): Polynomial | string | undefined;
}

export function piecesOf({ own, listed, added }: Pieces): Piece[] {
  return [own, ...listed, ...added];
}

/** A file's own formulas win over the models that it lists, and so come after them. */
export function layersOf({ own, listed, added }: Pieces): Piece[] {
  return [...listed, own, ...added];
}

export function placeOf({ model, scalar }: Pick<Piece, 'model' | 'scalar'>, key: string): string {
  return `${model === undefined ? '' : `model ${model}: `}${scalar === undefined ? '' : `scalars.${scalar}.`}${key}`;
}
