/** The work of `analyze`: reads the numbers in its flags, runs the analyses that they ask for, and prints them. */
import { InputError, within } from '../../../../common/errors.ts';
import { writeWhole } from '../../../../common/files.ts';
import type { Omega } from '../../../../common/rates.ts';
import { quote } from '../../../../common/text.ts';
import {
  analyze,
  inState,
  speedLimit,
  takesVelocity,
  tune,
  type Vector,
  withViscosity,
} from '../../../../derive/analysis/index.ts';
import type { Scheme } from '../../../../derive/scheme/scheme.ts';
import { compile } from '../../../cases/expressions/evaluate.ts';
import { type Candidate, stabilityFigure } from '../../../validation/stability.ts';
import type { SchemeOptions } from '../../scheme-options.ts';
import { loadScheme } from '../../scheme-options.ts';
import { analysisText, speedLimitText, tuningText } from './report.ts';

export interface AnalyzeFlags extends SchemeOptions {
  readonly omega?: string;
  readonly viscosity?: string;
  readonly parameter?: readonly string[];
  readonly density?: string;
  readonly temperature?: string;
  readonly scalar?: readonly string[];
  readonly input?: readonly string[];
  readonly velocity?: string;
  readonly wavevector?: string;
  readonly speedLimit?: boolean;
  readonly tune?: boolean;
  readonly plot?: string;
  readonly json?: boolean;
}

const CONSTANTS = new Map([['pi', Math.PI]]);

/** Numbers or arithmetic such as `2*pi/3`, with commas between. Square brackets may stand around them. */
function numbersIn(flag: string, text: string): number[] {
  const entries = text.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(',');
  return entries.map((entry) =>
    within(`${flag} ${quote(entry)}`, () => compile(entry, CONSTANTS, []).evaluate(new Float64Array())),
  );
}

/** `shear=1.8,bulk=1.2`, or as in a case file, `{shear: 1.8, bulk: 1.2}`. */
function namedIn(flag: string, text: string): Record<string, number> {
  const entries = text.replace(/^\s*\{(.*)\}\s*$/s, '$1').split(',');
  return Object.fromEntries(
    entries.map((entry) => {
      const [, name, value] = /^\s*"?(\w+)"?\s*[=:](.*)$/s.exec(entry) ?? [];
      if (!name) throw new InputError(`${flag}: expected name=value, not ${quote(entry)}`);
      return [name, numbersIn(flag, value)[0]];
    }),
  );
}

/** X,Y,0 serves in two dimensions too. */
function vectorIn(flag: string, text: string | undefined, { axes }: Scheme): Vector | undefined {
  if (text === undefined) return undefined;
  const vector = numbersIn(flag, text);
  const isPadded = vector.length <= 3 && vector.slice(axes.length).every((component) => component === 0);
  return isPadded ? vector.slice(0, axes.length) : vector;
}

function omegaIn({ omega, viscosity }: AnalyzeFlags, scheme: Scheme): Omega {
  if (omega !== undefined) {
    if (/[=:]/.test(omega)) return namedIn('--omega', omega);
    const rates = numbersIn('--omega', omega);
    return rates.length === 1 ? rates[0] : rates;
  }
  if (viscosity === undefined) throw new InputError('give --omega, a rate between 0 and 2, or --viscosity');
  const [value, ...more] = numbersIn('--viscosity', viscosity);
  if (more.length === 0 && value >= 1e-15 && Number.isFinite(value))
    return within('--viscosity', () => withViscosity(scheme, 1, value));
  throw new InputError(`--viscosity: needs one number, 1e-15 or more, not ${quote(viscosity)}`);
}

async function writePlot(path: string, candidates: readonly Candidate[]): Promise<void> {
  console.error('tracing the stable region');
  const figure = stabilityFigure(`Where ${candidates[0].scheme.name} is stable`, candidates);
  const { plot } = await import('../../../validation/plot.ts');
  await writeWhole(path, await plot(figure));
  console.error(`wrote ${path}`);
}

export async function analyzeScheme(argument: string, flags: AnalyzeFlags): Promise<void> {
  if (flags.plot !== undefined && !/\.svg$/i.test(flags.plot)) {
    throw new InputError(`--plot: the plot is SVG, so its name must end in .svg, unlike ${quote(flags.plot)}`);
  }
  const [parameters, scalars, inputs] = (['parameter', 'scalar', 'input'] as const).map(
    (key) => flags[key] && namedIn(`--${key}`, flags[key].join(',')),
  );
  const [density, temperature] = (['density', 'temperature'] as const).map((key) =>
    flags[key] === undefined ? undefined : numbersIn(`--${key}`, flags[key])[0],
  );
  const scheme = inState(await loadScheme(argument, flags), parameters, density, { scalars, inputs, temperature });
  if ((flags.speedLimit || flags.tune || flags.plot) && !takesVelocity(scheme))
    throw new InputError(
      `there is no speed limit to find: no formula of ${scheme.name} uses the velocity; vary --scalar instead`,
    );
  const omega = omegaIn(flags, scheme);
  const velocity = vectorIn('--velocity', flags.velocity, scheme);
  const wavevector = vectorIn('--wavevector', flags.wavevector, scheme);

  const analysis = analyze(scheme, { omega, velocity, wavevector });
  const onProgress = (speed: number): void => console.error(`tuning: stable up to about ${speed.toFixed(3)}`);
  const tuning = flags.tune ? tune(scheme, omega, onProgress) : undefined;
  const limit = tuning?.before ?? (flags.speedLimit ? speedLimit(scheme, omega, { effort: 'thorough' }) : undefined);
  if (flags.json) {
    const tuned = tuning && { omega: tuning.omega, speedLimit: tuning.after };
    console.log(JSON.stringify({ ...analysis, speedLimit: limit, tuned }, null, 2));
  } else {
    const sections = [
      analysisText(scheme, analysis, wavevector !== undefined),
      limit && speedLimitText(limit),
      tuning && tuningText(scheme, omega, tuning),
    ];
    console.log(sections.filter(Boolean).join('\n\n'));
  }

  if (flags.plot === undefined) return;
  const tuned = tuning ? [{ label: 'tuned rates', scheme, omega: tuning.omega }] : [];
  await writePlot(flags.plot, [{ label: 'given rates', scheme, omega }, ...tuned]);
}
