/** The worker's tasks that read a scheme, derive it and print it. */
import type { Variant } from '../../../common/kernel.ts';
import type { Parameters } from '../../../common/rates.ts';
import { formatNumber } from '../../../derive/algebra/format.ts';
import { type Rational, toNumber } from '../../../derive/algebra/rational.ts';
import { namedState, takesVelocity } from '../../../derive/analysis/index.ts';
import { isPlain } from '../../../derive/analysis/reach.ts';
import { blueprintOf } from '../../../derive/codegen/blueprint/blueprint.ts';
import { type Content, emit, type Target } from '../../../derive/codegen/files.ts';
import { functionNames, type Request, variantsFor } from '../../../derive/codegen/printers/routine.ts';
import { operationsOf } from '../../../derive/compiler/graph/graph.ts';
import { parseScheme } from '../../../derive/frontend/builtin.ts';
import type { Overrides } from '../../../derive/frontend/language/file.ts';
import { warningsOf } from '../../../derive/frontend/warnings.ts';
import { COLLISIONS, OPTIONS } from '../../../derive/scheme/options.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { type Chapter, outlineOf } from '../../../derive/tools/document/outline.ts';
import { attempt, type Checked, placesOfFields } from './mistake.ts';

/** A scheme as it travels to a worker. */
export interface Source {
  readonly text: string;
  readonly overrides: Overrides;
}

/** What the page knows of a scheme. */
export interface Summary {
  readonly source: Source;
  readonly name: string;
  readonly options: Readonly<
    Record<'collision' | 'attractor' | 'forcing', { readonly chosen: string; readonly offered: readonly string[] }>
  >;
  readonly velocities: readonly (readonly number[])[];
  readonly weights: readonly { readonly value: number; readonly exact: string }[];
  readonly cs2: { readonly value: number; readonly exact: string };
  readonly isotropy: number;
  /** Whether it is a scalar. */
  readonly carried: boolean;
  /** With their defaults. */
  readonly parameters: Parameters;
  /** The density, the temperature, the scalars and the inputs, where the scheme has more than a density. */
  readonly state: Parameters;
  readonly takesVelocity: boolean;
  readonly warnings: readonly string[];
}

export function schemeOf({ text, overrides }: Source): Scheme {
  return parseScheme(text, overrides);
}

/** As a fraction, unless that is too long to read. */
function shown(number: Rational): Summary['cs2'] {
  const [value, text] = [toNumber(number), formatNumber(number)];
  return { value, exact: text.length > 12 ? String(Number(value.toPrecision(6))) : text };
}

function summaryOf(source: Source): Summary {
  const scheme = schemeOf(source);
  const { name, collision, attractor, forcing, velocities, isotropy, carried } = scheme;
  const [cs2, ...weights] = [scheme.cs2, ...scheme.weights].map(shown);
  const options = {
    collision: { chosen: collision, offered: COLLISIONS },
    attractor: { chosen: attractor, offered: OPTIONS[collision].attractor },
    forcing: { chosen: forcing, offered: OPTIONS[collision].forcing },
  };
  const parameters = Object.fromEntries([...scheme.parameters].map(([key, value]) => [key.slice(1), value]));
  return {
    source,
    name,
    options,
    velocities,
    weights,
    cs2,
    isotropy,
    carried,
    parameters,
    state: isPlain(scheme) ? {} : namedState(scheme),
    takesVelocity: takesVelocity(scheme),
    warnings: warningsOf(scheme),
  };
}

export function readScheme(source: Source): Checked<Summary> {
  return attempt(source.text, () => summaryOf(source), placesOfFields);
}

export function deriveOutline(source: Source): Chapter[] {
  return outlineOf(schemeOf(source));
}

export interface Code {
  readonly files: ReadonlyMap<string, Content>;
  readonly costs: readonly (Variant & { readonly operations: number })[];
  readonly functions: readonly string[];
  /** The one that the files hold, if not all. */
  readonly only?: string;
}

/** A function that this scheme or form lacks gives way to the first. */
export async function emitCode({
  source,
  target,
  only: wanted,
  ...style
}: { source: Source; target: Target } & Request): Promise<Code> {
  const scheme = schemeOf(source);
  const blueprint = blueprintOf(scheme);
  const functions = functionNames(blueprint, style);
  const only = wanted && (functions.includes(wanted) ? wanted : functions[0]);
  const files = await emit(scheme, target, { ...style, only });
  const costs = variantsFor(blueprint, style).map((variant) => ({
    ...variant,
    operations: operationsOf(blueprint.collision(variant, style)),
  }));
  return { files, costs, functions, only };
}
