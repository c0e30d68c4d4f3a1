/** The work of `generate`. Every file is made and checked before the first is written. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { keyword, validate } from '../../../../common/document.ts';
import { CheckError, InputError } from '../../../../common/errors.ts';
import { readBytes, writeWhole } from '../../../../common/files.ts';
import { type Content, TARGETS } from '../../../../derive/emit/files.ts';
import { generate } from '../../../../derive/generate.ts';
import { hasCascade } from '../../../../derive/method/definition.ts';
import { loadScheme, type SchemeOptions } from '../../scheme-options.ts';

export interface GenerateFlags extends SchemeOptions {
  readonly target?: string;
  readonly form?: string;
  readonly only?: string;
  readonly departures?: boolean;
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

export async function generateFiles(names: readonly string[], flags: GenerateFlags): Promise<void> {
  const targets = flags.target?.split(',').map((target) => choose('--target', target, TARGETS));
  const form = flags.form === undefined ? undefined : choose('--form', flags.form, ['fast', 'cascade']);
  if (existsSync(flags.out) && !statSync(flags.out).isDirectory()) {
    throw new InputError(`--out: ${flags.out} is a file; name a folder`);
  }
  const schemes = await Promise.all(
    [...new Set(names.length > 0 ? names : COMMITTED)].map((name) => loadScheme(name, flags)),
  );
  const bothForms = names.length === 0 && schemes.every(hasCascade) && flags.only === undefined;
  const files = await generate(schemes, {
    targets: targets && [...new Set(targets)],
    forms: form ? [form] : bothForms ? ['fast', 'cascade'] : ['fast'],
    departures: flags.departures,
    only: flags.only,
  });

  const entries = [...files].map(([name, content]) => ({ path: join(flags.out, name), content }));
  const stale = entries.filter(({ path, content }) => !isCurrent(path, content));
  if (flags.check) {
    const list = stale.map(({ path }) => `\n  ${path}`).join('');
    if (list) throw new CheckError(`stale or missing; run generate without --check to renew:${list}`);
    console.log(`${entries.length} files in ${flags.out} are current`);
    return;
  }
  for (const { path, content } of stale) await writeWhole(path, content);
  for (const { path } of entries) console.log(path);
}
