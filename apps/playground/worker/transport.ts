/** The worker's task that words and typesets the equations which a scheme solves. */

import { listOf } from '../../../common/text.ts';
import { format, LATEX } from '../../../derive/algebra/format.ts';
import type { Polynomial } from '../../../derive/algebra/polynomial.ts';
import { rational, toNumber } from '../../../derive/algebra/rational.ts';
import { surveyOf, transportReport } from '../../../derive/analysis/analyze.ts';
import {
  type Coefficient,
  type LongWaves,
  type Transport,
  type TransportReport,
  transportOf,
} from '../../../derive/analysis/index.ts';
import { lackOfTransport } from '../../../derive/analysis/remarks.ts';
import { feedsBack } from '../../../derive/compiler/forms/equilibrium.ts';
import { isThermal } from '../../../derive/scheme/moments.ts';
import { methodOf } from '../../../derive/scheme/options.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { typeset } from '../../../derive/tools/audit/index.ts';
import type { Chapter, Equation } from '../../../derive/tools/document/outline.ts';
import { type Fluid, tuned } from './fluid.ts';

export interface Section extends Chapter {
  /** Text to copy, each with the LaTeX of what it is about. */
  readonly snippets?: readonly { readonly symbol: string; readonly code: string }[];
}

/** Sets `dux_dy` as a derivative. */
const WITH_GRADIENTS: typeof LATEX = {
  ...LATEX,
  power(name, power) {
    const [, field, axis] = /^d(\w+)_d(\w)$/.exec(name) ?? [];
    return field ? `\\,\\partial_${axis} ${LATEX.power(field, power)}` : LATEX.power(name, power);
  },
};

const HIGHER_ERRORS = {
  hyperviscosity: '\\nu_4',
  diagonalHyperviscosity: '\\nu_4^{(1,1)}',
  spaceDiagonalHyperviscosity: '\\nu_4^{(1,1,1)}',
  wallSlip: 'u_{\\mathrm{slip}}',
} as const;

const equation = (left: string, right: string): Equation => ({ name: left, left, lines: [right] });

function decimal(value: number): string {
  const digits = Math.abs(value) < 1e-14 ? '0' : String(Number(value.toPrecision(5)));
  return digits.replace(/e\+?(-?\d+)/, ' \\cdot 10^{$1}');
}

function decimalOf(fraction: string): string {
  const [above, below] = fraction.split('/').map(BigInt);
  return toNumber(rational(above, below)).toPrecision(6);
}

/** The report has its formulas as exact text, in which a fraction can run to dozens of digits. */
function fromText(formula: string): string {
  const short = formula.replace(/\((\d+\/\d+)\)|\d+\/\d+/g, (whole, inner = whole) =>
    inner.length > 16 ? decimalOf(inner) : whole,
  );
  // Odd pieces are the exponents of ten, which would be taken for names.
  const pieces = short.split(/(?<=\d)e\+?(-?\d+)/);
  return pieces.map((piece, index) => (index % 2 === 1 ? ` \\cdot 10^{${piece}}` : typeset(piece))).join('');
}

/** The value comes first, where it is found however long the formula is. */
function valued(left: string, { value, formula }: Coefficient, latex: string = fromText(formula)): Equation {
  return equation(left, Number.isNaN(Number(formula)) ? `${decimal(value)} = ${latex}` : decimal(value));
}

/** Says what each rate in some equations relaxes. */
function legendOf(scheme: Scheme, equations: readonly Equation[]): string {
  const found = equations.flatMap(({ lines }) => [...lines.join().matchAll(/\\omega_\{(\d+)\}/g)]);
  const { parts } = methodOf(scheme);
  const entries = [...new Set(found.map(([, index]) => Number(index)))].map((index) => {
    const what = parts
      ? `the ${parts[index]} part`.replace('the all part', 'all')
      : `$${format(scheme.moments[index].polynomial, LATEX)}$`;
    return `$\\omega_{${index}}$ relaxes ${what}`;
  });
  return entries.length > 0 ? ` Here ${entries.join(', ')}.` : '';
}

function sumOf({ atoms }: Transport, terms: Transport['shearViscosity']): string {
  const parts = terms.map(({ rate, factor }) => {
    const latex = atoms.format(factor, LATEX);
    return `${factor.terms.length > 1 ? `(${latex})` : latex} (1/\\omega_{${rate}} - \\tfrac{1}{2})`;
  });
  return parts.join(' + ').replaceAll('+ -', '- ');
}

function coefficients(scheme: Scheme, transport: Transport | undefined, report: Partial<TransportReport>): Chapter {
  const { soundSpeed, diffusivity, shearViscosity, bulkViscosity, thermalDiffusivity, diffusivities = {} } = report;
  // The report's text does not tell a user's names from ours, but it alone allows for attractors that feed back.
  const line = (symbol: string, coefficient?: Coefficient, terms?: Transport['shearViscosity']): Equation[] =>
    coefficient
      ? [valued(symbol, coefficient, transport && terms && !feedsBack(scheme, 2) ? sumOf(transport, terms) : undefined)]
      : [];
  const square = ({ formula, value }: Coefficient): string =>
    transport && formula.startsWith('sqrt')
      ? transport.atoms.format(transport.soundSpeedSquared, LATEX)
      : decimal(value ** 2);
  const equations = [
    ...(soundSpeed ? [equation('c_s^2', square(soundSpeed))] : []),
    ...line('\\nu', shearViscosity, transport?.shearViscosity),
    ...line('\\zeta', bulkViscosity, transport?.bulkViscosity),
    ...line('\\alpha', thermalDiffusivity, transport?.thermalDiffusivity),
    ...line('D', diffusivity, transport?.shearViscosity),
    ...Object.entries(diffusivities).flatMap(([name, value]) => line(`D_{${LATEX.power(`$${name}`, 1)}}`, value)),
  ];
  const what = [
    soundSpeed && `the ${thermalDiffusivity ? 'adiabatic ' : ''}speed of sound`,
    shearViscosity && 'the kinematic viscosities',
    thermalDiffusivity && 'the thermal diffusivity',
    (diffusivity || report.diffusivities) &&
      `the ${report.diffusivities ? 'diffusivity of each scalar' : 'diffusivity'}`,
  ].filter((part) => typeof part === 'string');
  const text = `By Chapman–Enskog, at rest: ${listOf(what, 'and')}.${legendOf(scheme, equations)}${thermalDiffusivity ? ' The temperature is $\\theta$.' : ''}`;
  return { title: 'Transport coefficients', text, equations };
}

function waves({ modes }: LongWaves): Chapter {
  const text = modes.some(({ growth }) => growth)
    ? 'Along $x$, each has the speed $c$, and grows by $\\exp(g k)$ a step.'
    : 'Along $x$, each has the speed $c$, and shrinks by $\\exp(-d k^2)$ a step.';
  const equations = modes.map(({ speed, damping, growth }, index) => {
    const rest = Object.entries({ d: damping, g: growth }).flatMap(([symbol, value]) =>
      value === undefined ? [] : `, \\quad ${symbol}_{${index + 1}} = ${decimal(value)}`,
    );
    return equation(`c_{${index + 1}}`, decimal(speed) + rest.join(''));
  });
  return { title: 'Long waves', text, equations };
}

function errors(scheme: Scheme, { atoms, shearWaves, momentErrors, stressErrors }: Transport): Chapter[] {
  const { carried } = scheme;
  const latex = (value: Polynomial): string => atoms.format(value, WITH_GRADIENTS);
  return [
    {
      title: 'Viscosity in a moving frame',
      text: 'A shear wave with velocity along $a$ that varies along $b$, and is carried along $b$, feels $\\nu_{ab}$.',
      equations: shearWaves.map(({ orientation, share }) => equation(`\\nu_{${orientation}} / \\nu`, latex(share))),
    },
    {
      title: 'Errors in the equilibrium',
      text: `The raw moments, up to ${carried ? 'second' : isThermal(scheme) ? 'fourth' : 'third'} order, that differ from what Galilean invariance asks.`,
      equations: momentErrors.map(({ moment, error }) => equation(`\\Delta M_{${moment}}`, latex(error))),
    },
    {
      title: `Errors in the ${carried ? 'diffusive flux' : 'viscous stress'}`,
      text: `What the scheme adds to $${carried ? 'S_a = c_s^2 \\partial_a \\rho' : 'S_{ab} = \\rho c_s^2 (\\partial_a u_b + \\partial_b u_a)'}$.`,
      equations: stressErrors.map(({ component, error }) => equation(`\\Delta S_{${component}}`, latex(error))),
    },
  ];
}

function higherOrder(scheme: Scheme, report: TransportReport): Section[] {
  const found = Object.entries(HIGHER_ERRORS).flatMap(([key, symbol]) => {
    const error = report[key as keyof typeof HIGHER_ERRORS];
    return error ? { symbol, ...error } : [];
  });
  const equations = found.map((error) => valued(error.symbol, error));
  const snippets = found.flatMap(({ symbol, cancelledBy = {} }) =>
    Object.entries(cancelledBy).map(([group, rate]) => ({ symbol, code: `rates: {${group}: ${rate}}` })),
  );
  const text =
    'A shear wave shrinks by $\\exp(-\\nu k^2 - \\nu_4 k^4)$ a step, along an axis or a diagonal, and a channel slips by ' +
    `$u_{\\mathrm{slip}} F / \\rho\\nu$.${legendOf(scheme, equations)}`;
  const cures: Section = {
    title: 'Rates that cancel them',
    text: 'One of these lines in the scheme file cancels a term. See above whether the scheme stays stable.',
    snippets,
  };
  return [{ title: 'Errors of higher order', text, equations }, ...(snippets.length > 0 ? [cures] : [])];
}

export function describeTransport(fluid: Fluid): Section[] {
  const { scheme, omega } = tuned(fluid);
  const [transport, report] = [transportOf(scheme), transportReport(scheme, omega)];
  const { longWaves, remarks = [] } = surveyOf(
    scheme,
    omega,
    scheme.axes.map(() => 0),
  );
  const chapters: Section[] = [
    report
      ? coefficients(scheme, transport, report)
      : { title: 'Transport coefficients', text: `These cannot be given, since ${lackOfTransport(scheme)}.` },
    ...(longWaves ? [waves(longWaves)] : []),
    ...(remarks.length > 0
      ? [{ title: 'Notes', text: remarks.map((remark) => `${remark[0].toUpperCase()}${remark.slice(1)}.`).join(' ') }]
      : []),
    ...(transport && report?.momentErrors ? [...errors(scheme, transport), ...higherOrder(scheme, report)] : []),
  ];
  return chapters.filter(({ equations }) => equations?.length !== 0);
}
