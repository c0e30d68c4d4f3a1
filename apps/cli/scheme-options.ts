/** The SCHEME argument and the options that override it, as every command takes them. */
import type { Command } from 'commander';
import type { Overrides } from '../../derive/scheme/file.ts';
import type { Scheme } from '../../derive/scheme/scheme.ts';

export interface SchemeOptions {
  readonly collision?: string;
  readonly attractor?: string;
  readonly forcing?: string;
}

export const SCHEME_HELP = 'a scheme file, or d1q3, d2q9, d2q25, d3q15, d3q15-symmetric, d3q19, d3q27 or d3q39';

export function addSchemeOptions(command: Command): Command {
  return command
    .option('--collision <name>', 'central, raw, srt, trt or cumulant')
    .option('--attractor <name>', 'factorized, factorized-printed, factorized-full or maxwellian')
    .option('--forcing <name>', 'dealiased, dealiased-printed, maxwellian, guo or none');
}

/** Loads a built-in scheme, or a file relative to `folder`, and prints any warnings about it. */
export async function loadScheme(argument: string, options: SchemeOptions = {}, folder = '.'): Promise<Scheme> {
  const { readScheme } = await import('../../derive/scheme/read.ts');
  const { warningsOf } = await import('../../derive/scheme/warnings.ts');
  const { collision, attractor, forcing } = options;
  const scheme = readScheme(argument, { collision, attractor, forcing } as Overrides, folder);
  for (const warning of warningsOf(scheme)) console.error(`warning: ${argument}: ${warning}`);
  return scheme;
}
