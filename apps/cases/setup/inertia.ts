/** The true density of a scheme whose populations carry the velocity. It turns a pressure into what they add up to. */
import { range } from '../../../common/collections.ts';
import type { Parameters } from '../../../common/rates.ts';
import { REAL } from '../../../derive/algebra/arithmetic.ts';
import { calculate } from '../../../derive/algebra/calculation.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import type { Face } from '../../../runtime/boundaries/enclosure.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import { type CellArray, sample } from '../../../runtime/grid/values.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { grid } from '../expressions/sampling.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';
import { type Start, valueAt } from './starts.ts';

/** In lattice units, at the start. */
export interface Inertia {
  at(position: Vector): number;
  /** The mean over a face, with the values that it gives to scalars, or else those of the fluid beside it. */
  on(face: Face): number;
}

interface Given {
  readonly parameters?: Parameters;
  readonly inputs: NonNullable<Flow['inputs']>;
  /** First those of the scheme's own scalars. */
  readonly starts: readonly Start[];
}

/** Gives nothing for a scheme without a `density`. */
export function inertiaOf(document: CaseDocument, scope: Scope, scheme: Scheme, given: Given): Inertia | undefined {
  const { density, scalars, inputs } = scheme.system;
  if (!density) return undefined;
  function at(position: Vector, face?: Face): number {
    const lookUp = (symbol: string): number => {
      const index = scalars.findIndex((scalar) => scalar.symbol === symbol);
      if (index >= 0) {
        const { name } = scalars[index];
        const held = face && document.scalars?.[name]?.boundaries?.[face]?.value;
        if (held === undefined) return given.starts[index].at(position);
        return sample(scope.numberField(`scalars.${name}.boundaries.${face}.value`, held), position, 0);
      }
      const meaning = scheme.definitions.get(symbol);
      if (meaning) return calculate(meaning, REAL, lookUp);
      if (!inputs.some((input) => input.symbol === symbol))
        return given.parameters?.[symbol.slice(1)] ?? scheme.parameters.get(symbol) ?? Number(symbol === 'rho');
      const input = given.inputs[symbol.slice(1)];
      return ArrayBuffer.isView(input) ? valueAt(input as CellArray, scope, position) : sample(input, position, 0);
    };
    return calculate(density as NonNullable<typeof density>, REAL, lookUp);
  }
  function on(face: Face): number {
    const placesAlong = (length: number, axis: number): number[] =>
      face[0] === scope.axes[axis]
        ? [face[1] === '+' ? length : 0]
        : range(scope.size[axis]).map((index) => (index + 0.5) * scope.spacing[axis]);
    const places = grid(scope.lengths.map(placesAlong));
    return places.reduce((sum, place) => sum + at(place, face), 0) / places.length;
  }
  return { at: (position) => at(position), on };
}
