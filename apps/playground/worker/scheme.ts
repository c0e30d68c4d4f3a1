/** The worker's tasks that read a scheme, derive it and print it. */
import type { Variant } from '../../../common/kernel.ts';
import { toNumber } from '../../../derive/algebra/rational.ts';
import { collisionOf, type Style } from '../../../derive/collision.ts';
import { type Chapter, outlineOf } from '../../../derive/document/outline.ts';
import { type Content, emit, type Target } from '../../../derive/emit/files.ts';
import { variantsOf } from '../../../derive/forms/interface.ts';
import { operationsOf } from '../../../derive/graph/graph.ts';
import { builtinNames, builtinText, parseScheme } from '../../../derive/scheme/builtin.ts';
import type { Overrides } from '../../../derive/scheme/file.ts';
import { COLLISIONS, OPTIONS } from '../../../derive/scheme/options.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { warningsOf } from '../../../derive/scheme/warnings.ts';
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
  readonly warnings: readonly string[];
}

let latest: { key: string; scheme: Scheme } | undefined;

/** The derivation remembers its results by scheme, so the same source must give the same object. */
export function schemeOf(source: Source): Scheme {
  const key = JSON.stringify(source);
  if (latest?.key !== key) latest = { key, scheme: parseScheme(source.text, source.overrides) };
  return latest.scheme;
}

export function shearRateOf(cs2: number, viscosity: number): number {
  return 1 / (viscosity / cs2 + 1 / 2);
}

function summaryOf(source: Source): Summary {
  const scheme = schemeOf(source);
  const { name, collision, attractor, forcing, velocities, isotropy } = scheme;
  const [cs2, ...weights] = [scheme.cs2, ...scheme.weights].map((x) => ({ value: toNumber(x), exact: x.toFraction() }));
  const options = {
    collision: { chosen: collision, offered: COLLISIONS },
    attractor: { chosen: attractor, offered: OPTIONS[collision].attractor },
    forcing: { chosen: forcing, offered: OPTIONS[collision].forcing },
  };
  return { source, name, options, velocities, weights, cs2, isotropy, warnings: warningsOf(scheme) };
}

/** The text of each, by name. */
export function builtinSchemes(): Map<string, string> {
  return new Map(builtinNames().map((name) => [name, builtinText(name)]));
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
}

export async function emitCode({
  source,
  target,
  ...style
}: { source: Source; target: Target } & Style): Promise<Code> {
  const scheme = schemeOf(source);
  const files = await emit(scheme, target, style);
  // The cascade is printed in the general variant only.
  const variants = variantsOf(scheme).slice(0, style.form === 'fast' ? undefined : 1);
  const costs = variants.map((variant) => ({
    ...variant,
    operations: operationsOf(collisionOf(scheme, variant, style)),
  }));
  return { files, costs };
}
