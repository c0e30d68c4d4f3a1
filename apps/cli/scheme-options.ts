/** The SCHEME argument and the options that override it, as every command takes them. */
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { Overrides } from '../../derive/frontend/language/file.ts';
import type { Scheme } from '../../derive/scheme/scheme.ts';

export interface SchemeOptions {
  readonly collision?: string;
  readonly attractor?: string;
  readonly forcing?: string;
  readonly model?: readonly string[];
}

export const SCHEME_HELP =
  'a scheme file, or d1q3, d2q5, d2q9, d2q25, d2q37, d3q7, d3q15, d3q15-symmetric, d3q19, d3q27 or d3q39';

/** For an option that may be given several times. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addSchemeOptions(command: Command): Command {
  return command
    .option('--collision <name>', 'the collision operator: central, raw, srt, trt or cumulant')
    .option(
      '--attractor <name>',
      'the equilibrium of the central moments: factorized, factorized-printed, factorized-full or maxwellian',
    )
    .option(
      '--forcing <name>',
      'the forcing scheme: dealiased, dealiased-printed, maxwellian, guo, exact-difference, shift or none',
    )
    .option(
      '--model <name>',
      'adds a model, and may be repeated: smagorinsky, kbc, power-law, carreau, casson, bingham, brinkman, magic, galilean or a file',
      collect,
    );
}

export function overridesOf({ collision, attractor, forcing, model }: SchemeOptions): Overrides {
  const models = model?.flatMap((text) => (existsSync(text) ? text : text.split(',')));
  return { collision, attractor, forcing, models } as Overrides;
}

/** Loads a built-in scheme, or a file relative to `folder`, and prints any warnings about it. */
export async function loadScheme(argument: string, options: SchemeOptions = {}, folder = '.'): Promise<Scheme> {
  const { readScheme } = await import('../../derive/frontend/read.ts');
  const { warningsOf } = await import('../../derive/frontend/warnings.ts');
  const scheme = readScheme(argument, overridesOf(options), folder);
  for (const warning of warningsOf(scheme)) console.error(`warning: ${argument}: ${warning}`);
  return scheme;
}
