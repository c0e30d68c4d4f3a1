/** The work of `generate`. Every file is made and checked before the first is written. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { keyword, readDocument, validate } from '../../../../common/document.ts';
import { CheckError, InputError, within } from '../../../../common/errors.ts';
import { readBytes, readText, writeWhole } from '../../../../common/files.ts';
import { type Content, TARGETS } from '../../../../derive/codegen/files.ts';
import { generate } from '../../../../derive/codegen/generate.ts';
import { STREAMS } from '../../../../derive/codegen/step/patterns.ts';
import { hasCascade } from '../../../../derive/method/definition.ts';
import type { Scheme } from '../../../../derive/scheme/scheme.ts';
import { loadScheme, overridesOf, type SchemeOptions } from '../../scheme-options.ts';

export interface GenerateFlags extends SchemeOptions {
  readonly target?: string;
  readonly form?: string;
  readonly only?: string;
  readonly departures?: boolean;
  readonly stream?: string;
  readonly storage?: string;
  readonly adjoint?: boolean;
  readonly out: string;
  readonly check?: boolean;
}

const COMMITTED = ['d3q15', 'd3q27'];

function choose<const T extends readonly [string, ...string[]]>(flag: string, value: string, words: T): T[number] {
  return validate({ [flag]: value }, z.object({ [flag]: keyword(words) }))[flag];
}

function isCurrent(path: string, content: Content): boolean {
  return existsSync(path) && Buffer.from(content).equals(readBytes(path, Infinity));
}

/** A case file stands for the kernel that it runs on, with its models and its scalars. */
async function loadSource(name: string, flags: SchemeOptions): Promise<Scheme> {
  const text = statSync(name, { throwIfNoEntry: false })?.isFile() ? readText(name) : '';
  const isCase = text.includes('scheme') && within(name, () => Object.hasOwn(Object(readDocument(text)), 'scheme'));
  if (!isCase) return loadScheme(name, flags);
  const { readCase } = await import('../../../cases/setup/load.ts');
  const { source, compact } = await readCase(name, { output: {} }, overridesOf(flags));
  if (!compact) return source;
  // A user's solver is written for a number of populations, so that number does not change by itself.
  console.error(
    `warning: ${name}: a scalar that names no scheme is written with the few velocities of d2q5 or d3q7, while "run" lets it follow the flow, which is more exact; give it "scheme: flow" for that kernel`,
  );
  return compact().source;
}

/** `say` is given each line of the result. */
export async function generateFiles(
  names: readonly string[],
  flags: GenerateFlags,
  say: (line: string) => void = console.log,
): Promise<void> {
  const targets = flags.target?.split(',').map((target) => choose('--target', target, TARGETS));
  const form = flags.form === undefined ? undefined : choose('--form', flags.form, ['fast', 'cascade']);
  const stream = flags.stream === undefined ? undefined : choose('--stream', flags.stream, STREAMS);
  const storage = flags.storage === undefined ? undefined : choose('--storage', flags.storage, ['f16']);
  if (existsSync(flags.out) && !statSync(flags.out).isDirectory()) {
    throw new InputError(`--out: ${flags.out} is a file; name a folder`);
  }
  const schemes = await Promise.all(
    [...new Set(names.length > 0 ? names : COMMITTED)].map((name) => loadSource(name, flags)),
  );
  const bothForms = names.length === 0 && (schemes as Scheme[]).every(hasCascade) && flags.only === undefined;
  const files = await generate(schemes, {
    targets: targets && [...new Set(targets)],
    forms: form ? [form] : bothForms ? ['fast', 'cascade'] : ['fast'],
    departures: flags.departures,
    only: flags.only,
    stream,
    storage,
    adjoint: flags.adjoint,
  });
  if (flags.adjoint && stream && stream !== 'push')
    console.error('warning: only the collisions get an adjoint; the step gets one with --stream push');

  const entries = [...files].map(([name, content]) => ({ path: join(flags.out, name), content }));
  const stale = entries.filter(({ path, content }) => !isCurrent(path, content));
  if (flags.check) {
    const list = stale.map(({ path }) => `\n  ${path}`).join('');
    if (list) throw new CheckError(`stale or missing; run generate without --check to renew:${list}`);
    say(`${entries.length} files in ${flags.out} are current`);
    return;
  }
  for (const { path, content } of stale) await writeWhole(path, content);
  for (const { path } of entries) say(path);
}
