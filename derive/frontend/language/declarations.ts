/** The names that a scheme declares with no formula behind them: parameters, inputs and scalars. */
import { InputError, within } from '../../../common/errors.ts';
import { quote } from '../../../common/text.ts';
import { numberOf } from '../../algebra/calculation.ts';
import { languageLimits, objectionTo } from '../../scheme/names.ts';
import type { Dimension, Input } from '../../scheme/scheme.ts';
import { elaborateNumber } from './elaborate.ts';
import { type Piece, placeOf } from './piece.ts';
import { readUnit } from './units.ts';

export interface Declarations {
  readonly parameters: ReadonlyMap<string, number>;
  readonly inputs: readonly Input[];
  readonly units: ReadonlyMap<string, Dimension>;
  /** Those of the scalars too. */
  readonly symbols: ReadonlySet<string>;
}

type Key = 'let' | 'parameters' | 'inputs' | 'scalars' | 'outputs';

export function checkedNames(piece: Piece, key: Key): string[] {
  const names = Object.keys(piece.file[key] ?? {});
  const limit = key === 'inputs' || key === 'scalars' ? languageLimits[key] : languageLimits.names;
  if (names.length > limit) throw new InputError(`${placeOf(piece, key)}: there may be ${limit} at most`);
  for (const name of names) {
    const objection = key === 'outputs' && /^(rho|u[xyz])$/.test(name) ? undefined : objectionTo(name);
    if (objection) throw new InputError(`${placeOf(piece, key)}: ${quote(name)}: ${objection}`);
  }
  return names;
}

/** Which key of a piece declares a name, if it is not `let`. */
export function declaringKey({ file, scalar }: Piece, name: string): Key | undefined {
  return name === scalar
    ? 'scalars'
    : (['parameters', 'inputs', 'scalars'] as const).find((key) => Object.hasOwn(file[key] ?? {}, name));
}

/** The first piece is the scheme's own. It may give a model's parameter another default, or make an input of it. */
export function readDeclarations([own, ...others]: readonly Piece[]): Declarations {
  const pieces = [...others, own];
  const values = { parameters: new Map<string, number>(), inputs: new Map<string, number>() };
  const units = new Map<string, Dimension>();
  const isParameter = (name: string): boolean => pieces.some(({ file }) => Object.hasOwn(file.parameters ?? {}, name));
  const scalars = new Set<string>();
  for (const piece of pieces) {
    for (const key of ['parameters', 'inputs'] as const) {
      for (const name of checkedNames(piece, key)) {
        const [entry = 0, place] = [piece.file[key]?.[name], placeOf(piece, `${key}.${name}`)];
        if (declaringKey(piece, name) !== key)
          throw new InputError(`${place}: it is under "${declaringKey(piece, name)}" too; choose another name`);
        const { default: value, unit } = typeof entry === 'object' ? entry : { default: entry, unit: undefined };
        values[key].set(
          `$${name}`,
          within(place, () => numberOf(elaborateNumber(value))),
        );
        if (unit !== undefined)
          units.set(
            `$${name}`,
            within(`${place}.unit`, () => readUnit(unit, isParameter)),
          );
      }
    }
  }
  for (const piece of pieces) {
    for (const name of checkedNames(piece, 'scalars')) {
      if ([values.parameters, values.inputs, scalars].some((taken) => taken.has(`$${name}`)))
        throw new InputError(
          `${placeOf(piece, `scalars.${name}`)}: a parameter, an input or another scalar has this name; choose another`,
        );
      scalars.add(`$${name}`);
    }
  }
  return {
    parameters: new Map([...values.parameters].filter(([symbol]) => !values.inputs.has(symbol))),
    inputs: [...values.inputs].map(([symbol, value]) => ({ name: symbol.slice(1), symbol, value })),
    units,
    symbols: new Set([...values.parameters.keys(), ...values.inputs.keys(), ...scalars]),
  };
}
