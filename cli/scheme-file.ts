/** Finds the scheme that an argument names. */
import { existsSync } from 'node:fs';
import { isAbsolute, join, parse } from 'node:path';
import { validate } from '../common/document.ts';
import { InputError, within } from '../common/errors.ts';
import { readText } from '../common/files.ts';
import { closest, listOf, quote } from '../common/text.ts';
import { builtinNames, builtinScheme, parseScheme } from '../derive/scheme/builtin.ts';
import { overridesSchema } from '../derive/scheme/file.ts';
import type { Scheme } from '../derive/scheme/scheme.ts';
import type { SchemeOptions } from './scheme-options.ts';

export function readScheme(argument: string, { collision, attractor, forcing }: SchemeOptions, folder: string): Scheme {
  const overrides = validate({ collision, attractor, forcing }, overridesSchema);
  const names = builtinNames();
  if (names.includes(argument.toLowerCase())) return builtinScheme(argument, overrides);
  const path = isAbsolute(argument) ? argument : join(folder, argument);
  if (!existsSync(path)) {
    const guess = closest(argument, names);
    throw new InputError(
      `scheme ${quote(argument)} is neither a file nor a built-in scheme; ${guess ? `did you mean ${guess}? ` : ''}` +
        `${guess ? 'The' : 'the'} built-in ones are ${listOf(names, 'and')}`,
    );
  }
  const text = readText(path);
  return within(path, () => parseScheme(text, overrides, parse(path).name));
}
