/** Schemes from text, and the built-in ones, which are ordinary files under schemes/. */
import { listAssets, readAsset } from '#assets';
import { readDocument } from '../../common/document.ts';
import { InputError } from '../../common/errors.ts';
import { listOf, quote } from '../../common/text.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { createScheme } from './create.ts';
import type { Overrides } from './language/file.ts';
import type { ModelReader } from './models.ts';

/** Makes a scheme from YAML or JSON. */
export function parseScheme(
  text: string,
  overrides?: Overrides,
  fallbackName?: string,
  readModel?: ModelReader,
): Scheme {
  return createScheme(readDocument(text), overrides, fallbackName, readModel);
}

export function builtinNames(): string[] {
  const size = (name: string): number => Number(name.replace(/^d(\d)q(\d+).*/, (_, d, q) => d + q.padStart(3, '0')));
  return listAssets('schemes')
    .map((file) => file.replace(/\.yaml$/, ''))
    .sort((a, b) => size(a) - size(b) || a.length - b.length);
}

export function builtinText(name: string): string {
  const names = builtinNames();
  if (!names.includes(name.toLowerCase())) {
    throw new InputError(`${quote(name)} is not a built-in scheme; they are ${listOf(names, 'and')}`);
  }
  return readAsset(`schemes/${name.toLowerCase()}.yaml`);
}

export function builtinScheme(name: string, overrides?: Overrides): Scheme {
  return parseScheme(builtinText(name), overrides);
}
