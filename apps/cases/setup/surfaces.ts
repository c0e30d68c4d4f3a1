/** The parameters that a case gives to single walls and solids, such as a contact angle. */
import { InputError } from '../../../common/errors.ts';
import type { Parameters } from '../../../common/rates.ts';
import { listOf, quote } from '../../../common/text.ts';
import { namesBehind } from '../../../derive/algebra/calculation.ts';
import { unitOf } from '../../../derive/frontend/language/units.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import type { Face } from '../../../runtime/boundaries/enclosure.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument, Formula } from '../file/schema.ts';
import { numbersOf } from './parameters.ts';
import type { CaseFlow } from './solids.ts';

type Surfaces = Pick<CaseFlow, 'boundaries' | 'solids'>;

/** `check` sees each set, in lattice units. */
export function withSurfaceParameters(
  document: CaseDocument,
  scope: Scope,
  scheme: Scheme,
  { boundaries = {}, solids }: Surfaces,
  check?: (field: string, parameters: Parameters) => void,
): Surfaces {
  const known = scheme.system.fields
    .flatMap(({ wall }) => (wall ? [...namesBehind(wall, (name) => scheme.definitions.get(name))] : []))
    .flatMap((symbol) => (scheme.parameters.has(symbol) ? symbol.slice(1) : []));
  function read(place: string, entry?: object): { parameters?: Parameters } {
    const formulas = (entry as { parameters?: Record<string, Formula> } | undefined)?.parameters;
    if (!formulas) return {};
    const field = `${place}.parameters`;
    const given = numbersOf(field, formulas, scope);
    const stray = Object.keys(given).find((name) => !known.includes(name));
    if (stray !== undefined) {
      const others = listOf([...new Set(known)], 'and') || 'none';
      throw new InputError(
        `${field}: ${quote(stray)} does not act at a wall in ${scheme.name}; those that do: ${others}`,
      );
    }
    const all = { ...numbersOf('parameters', document.parameters ?? {}, scope), ...given };
    const parameters = Object.fromEntries(
      Object.entries(given).map(([name, value]) => [name, value / unitOf(scheme, name, scope.units, all)]),
    );
    check?.(field, parameters);
    return { parameters };
  }
  const faces = Object.entries(boundaries).map(([face, boundary]) => [
    face,
    { ...boundary, ...read(`boundaries.${face}`, document.boundaries?.[face as Face]) },
  ]);
  return {
    boundaries: Object.fromEntries(faces),
    solids: solids.map((solid, i) => ({ ...solid, ...read(`solids[${i}]`, document.solids?.[i]) })),
  };
}
