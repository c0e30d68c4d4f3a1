/** Puts a design through the analysis, for the viscosities that it truly has. */
import { range } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import { short } from '../../../../common/text.ts';
import { transportReport } from '../../../analysis/analyze.ts';
import { ratesInFlow, uniformFlow } from '../../../analysis/linearise.ts';
import { dampingOf, NUMBERS, type Orientation } from '../../../analysis/long-waves.ts';
import { Response } from '../../../analysis/response.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { type Design, linearPart, mainRate } from '../writing/design.ts';
import { schemeFrom } from '../writing/replay.ts';
import { filesOf } from '../writing/scheme-file.ts';

export interface Transport {
  /** That of a shear wave along an axis. */
  readonly viscosity?: number;
  /** That of another direction, where they differ. */
  readonly obliqueViscosity?: number;
  readonly bulkViscosity?: number;
  readonly diffusivity?: number;
  readonly smagorinsky?: number;
}

export interface Physics {
  readonly transport: Transport;
  /** How it falls short of Navier–Stokes, or of isotropic diffusion. */
  readonly objection?: string;
}

/** Along each axis, and along the diagonal of each face. */
function wavesOf({ axes, carried }: Scheme): (Orientation & { name: string })[] {
  const unit = (a: number): number[] => [0, 0, 0].with(a, 1);
  if (carried) return axes.map((axis, a) => ({ name: axis, along: unit(a) }));
  return axes.flatMap((axis, a) =>
    range(a).flatMap((b) => [
      { name: axis, along: unit(a), across: unit(b) },
      { name: `the diagonal of ${axes[b]} and ${axis}`, along: unit(a).with(b, 1), across: unit(a).with(b, -1) },
    ]),
  );
}

function analysed(scheme: Scheme, omega: number, differ: (a: number, b: number) => boolean): Physics {
  const report = transportReport(scheme, omega, false);
  const waves = wavesOf(scheme);
  const response = new Response(scheme, NUMBERS, uniformFlow(scheme, omega, [], ratesInFlow(scheme, omega)));
  const values = waves.map((wave) => dampingOf(scheme, response, wave, 2)[0]);
  const [main = report?.shearViscosity.value ?? Number.NaN] = values;
  if (!values.concat(main).every(Number.isFinite)) return { transport: {} };
  const other = values.findIndex((value) => differ(value, main));
  const bulk = report?.bulkViscosity?.value;
  const transport = scheme.carried
    ? { diffusivity: main }
    : {
        viscosity: main,
        ...(other >= 0 && { obliqueViscosity: values[other] }),
        ...(bulk !== undefined && { bulkViscosity: bulk }),
      };

  const what = scheme.carried ? 'diffusivity' : 'viscosity';
  const brief = (value: number): string => short(Math.abs(value) < 1e-10 ? 0 : value, 4);
  const isNegative = (value = 0): boolean => value < 0 && differ(value, 0);
  const objections = [
    other >= 0 &&
      `The ${what} depends on the direction: it is ${brief(main)} for a wave along ${waves[0].name}, and ${brief(values[other])} along ${waves[other].name}.`,
    isNegative(main) && `The ${what} is negative: ${brief(main)}.`,
    isNegative(bulk) && `The bulk viscosity is negative: ${brief(bulk ?? 0)}.`,
  ];
  return { transport, objection: objections.find((words) => typeof words === 'string') };
}

/** Coefficients that differ by less than the part `tolerance` are the same. */
export function physicsOf(design: Design, tolerance: number): Physics {
  const scheme = schemeFrom(filesOf(linearPart(design)).at(-1) ?? {});
  const differ = (a: number, b: number): boolean =>
    Math.abs(a - b) > tolerance * Math.abs(b) + 10 * design.precision + 1e-10;
  try {
    return scheme ? analysed(scheme, mainRate(design.candidate.scheme, design.rates), differ) : { transport: {} };
  } catch (error) {
    // A rate is out of range, which is a finding of its own.
    if (error instanceof InputError) return { transport: {} };
    throw error;
  }
}
