/** What a case gives to the parameters and the inputs of its scheme, in lattice units. */
import { createHash } from 'node:crypto';
import { InputError, within } from '../../../common/errors.ts';
import type { Parameters } from '../../../common/rates.ts';
import { listOf, quote } from '../../../common/text.ts';
import { unitOf } from '../../../derive/frontend/language/units.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument, Formula } from '../file/schema.ts';
import { voxelValues } from '../geometry/voxel-values.ts';

export function numbersOf(field: string, formulas: Readonly<Record<string, Formula>>, scope: Scope): Parameters {
  return Object.fromEntries(
    Object.entries(formulas).map(([name, formula]) => [name, scope.number(`${field}.${name}`, formula)]),
  );
}

/** A parameter that has a unit is in SI if the case is, and so is its default. */
export function readParameters(document: CaseDocument, scope: Scope, scheme: Scheme): Parameters | undefined {
  const given = document.parameters && numbersOf('parameters', document.parameters, scope);
  const input = scheme.system.inputs.find(({ name }) => Object.hasOwn(given ?? {}, name));
  if (input) throw new InputError(`parameters: ${quote(input.name)} has a value for each cell; give it under "inputs"`);
  const defaults = [...scheme.parameters].flatMap(([symbol, value]) =>
    document.units && scheme.units.has(symbol) ? [[symbol.slice(1), value] as const] : [],
  );
  if (defaults.length === 0) return given;
  const values = Object.entries({ ...Object.fromEntries(defaults), ...given });
  return Object.fromEntries(values.map(([name, value]) => [name, value / unitOf(scheme, name, scope.units, given)]));
}

export interface CaseInputs {
  readonly values: NonNullable<Flow['inputs']>;
  /** For checkpoints: each formula, or a hash of an image's numbers. */
  readonly identity?: Readonly<Record<string, Formula>>;
  readonly files: readonly string[];
}

export async function readInputs(
  { inputs = {}, parameters = {} }: CaseDocument,
  scope: Scope,
  scheme: Scheme,
  locate: (path: string) => string,
): Promise<CaseInputs> {
  const known = scheme.system.inputs.map(({ name }) => name);
  const stray = Object.keys(inputs).find((name) => !known.includes(name));
  if (stray !== undefined)
    throw new InputError(
      `inputs: ${scheme.name} has no input ${quote(stray)}; it has ${listOf(known, 'and') || 'none'}`,
    );
  const values: Record<string, CaseInputs['values'][string]> = {};
  const identity: Record<string, Formula> = {};
  const files: string[] = [];
  for (const { name, value } of scheme.system.inputs) {
    const [field, entry] = [`inputs.${name}`, Object.hasOwn(inputs, name) ? inputs[name] : value];
    const unit = unitOf(scheme, name, scope.units, numbersOf('parameters', parameters, scope));
    if (typeof entry !== 'object') {
      [values[name], identity[name]] = [scope.numberField(field, entry, unit), entry];
      continue;
    }
    const { image, ...options } = entry;
    const numbers = await within(field, () => voxelValues(locate(image), scope.size, options));
    values[name] = numbers.map((number) => number / unit);
    identity[name] = `#${createHash('sha256').update(numbers).digest('hex')}`;
    files.push(locate(image));
  }
  return { values, identity: known.length > 0 ? identity : undefined, files };
}
