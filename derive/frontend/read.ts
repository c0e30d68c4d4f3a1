/** Finds a scheme by its name or on disk. This alone in derive/ needs Node. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, parse } from 'node:path';
import { validate } from '../../common/document.ts';
import { InputError, within } from '../../common/errors.ts';
import { readText } from '../../common/files.ts';
import { closest, listOf, quote } from '../../common/text.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { builtinNames, builtinText, parseScheme } from './builtin.ts';
import { type Overrides, overridesSchema } from './language/file.ts';
import { builtinModel, type ModelReader, modelNames, parseModel } from './models.ts';

/** A file that was written on Windows may have backslashes. */
function locate(source: string, folder: string): string {
  return isAbsolute(source) ? source : join(folder, source.replaceAll('\\', '/'));
}

function modelsBeside(schemePath: string): ModelReader {
  return (source, listed) => {
    const path = locate(source, listed ? dirname(schemePath) : '.');
    if (modelNames().includes(source.toLowerCase()) || !existsSync(path)) return builtinModel(source);
    return parseModel(readText(path), source, parse(path).name);
  };
}

/** `source` is the name of a built-in scheme, in any letter case, or a file relative to `folder`. */
export function readScheme(source: string, overrides: Overrides = {}, folder = '.'): Scheme {
  // A mistake in these is not the file's.
  validate(overrides, overridesSchema);
  const names = builtinNames();
  if (names.includes(source.toLowerCase()))
    return parseScheme(builtinText(source), overrides, source, modelsBeside('.'));
  const path = locate(source, folder);
  if (!existsSync(path)) {
    const guess = closest(source, names);
    throw new InputError(
      `scheme ${quote(source)} is neither a file nor a built-in scheme; ${guess ? `did you mean ${guess}? The` : 'the'} ` +
        `built-in ones are ${listOf(names, 'and')}`,
    );
  }
  const text = readText(path);
  return within(path, () => parseScheme(text, overrides, parse(path).name, modelsBeside(path)));
}
