/** What `analyze` says to a person. */
import type { Omega } from '../../../../common/rates.ts';
import { short } from '../../../../common/text.ts';
import { format, readable } from '../../../../derive/algebra/format.ts';
import { Polynomial } from '../../../../derive/algebra/polynomial.ts';
import {
  type Analysis,
  type Coefficient,
  type LongWaves,
  type SpeedLimit,
  type Transport,
  type TransportReport,
  type Tuning,
  takesVelocity,
  transportOf,
  type Vector,
} from '../../../../derive/analysis/index.ts';
import { rateList, stateInWords } from '../../../../derive/analysis/operating-point.ts';
import { lackOfTransport } from '../../../../derive/analysis/remarks.ts';
import { tenfoldSteps } from '../../../../derive/analysis/stability.ts';
import { isThermal } from '../../../../derive/scheme/moments.ts';
import { methodOf } from '../../../../derive/scheme/options.ts';
import type { Scheme } from '../../../../derive/scheme/scheme.ts';

/** At which the share of a shear wave is worked out. */
const SAMPLE_SPEED = 0.2;

const WIDTH = 100;

const tuple = (vector: Vector, show = (value: number) => short(value, 6)): string => `(${vector.map(show).join(', ')})`;

/** A heading over aligned columns. */
function section(heading: string, rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(readable));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const lines = cells.map((row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ')}`.trimEnd());
  return [heading, ...lines].join('\n');
}

/** Breaks a long sum before its signs, or at other `joints`. */
function wrapped(sum: string, joints: RegExp = /(?= [-+] )/): string[] {
  const lines = [''];
  for (const term of readable(sum).split(joints)) {
    if (lines[lines.length - 1].length + term.length > WIDTH) lines.push(term.trimStart());
    else lines[lines.length - 1] += term;
  }
  return lines;
}

/** Says what each rate in some formulas relaxes. */
function legendOf(scheme: Scheme, formulas: string): string {
  const indices = new Set(
    methodOf(scheme).parts ? [] : [...formulas.matchAll(/omega(\d+)/g)].map(([, index]) => Number(index)),
  );
  return [...indices]
    .sort((a, b) => a - b)
    .map((index) => `omega${index} relaxes ${format(scheme.moments[index].polynomial)}`)
    .join(', ');
}

function coefficients(scheme: Scheme, report: Partial<TransportReport>): string[] {
  const named: [string, Coefficient | undefined][] = [
    [isThermal(scheme) ? 'adiabatic sound speed' : 'sound speed', report.soundSpeed],
    ['shear viscosity', report.shearViscosity],
    ['bulk viscosity', report.bulkViscosity],
    ['thermal diffusivity', report.thermalDiffusivity],
    ['diffusivity', report.diffusivity],
    ...Object.entries(report.diffusivities ?? {}).map(([name, value]): [string, Coefficient] => [
      `diffusivity of ${name}`,
      value,
    ]),
  ];
  const rows = named.flatMap(([name, coefficient]) => {
    if (!coefficient) return [];
    const { value, formula } = coefficient;
    // Where there is no formula, the number stands in its place.
    const isNumber = Number.isFinite(Number(formula)) && formula !== '0';
    return [isNumber ? [name, short(Number(formula), 6)] : [name, short(value, 6), formula, legendOf(scheme, formula)]];
  });
  return rows.length > 0 ? [section('Transport, by Chapman–Enskog', rows)] : [];
}

function longWaves({ direction, modes }: LongWaves): string {
  const grows = modes.some(({ growth }) => growth);
  const heading = `Long waves along ${tuple(direction)} ${grows ? 'grow by exp(growth*k)' : 'shrink by exp(-damping*k^2)'} a step`;
  const rows = modes.map(({ speed, damping, growth = 0 }) =>
    [speed, grows ? growth : (damping ?? [])].flat().map((value) => short(value, 6)),
  );
  return section(heading, [['speed', grows ? 'growth' : 'damping'], ...rows]);
}

const HIGHER_ERRORS = {
  hyperviscosity: 'nu4 along an axis',
  diagonalHyperviscosity: 'nu4 along (1, 1)',
  spaceDiagonalHyperviscosity: 'nu4 along (1, 1, 1)',
  wallSlip: 'slip at a wall',
} as const;

function higherErrors(scheme: Scheme, report: TransportReport): string[] {
  const errors = Object.entries(HIGHER_ERRORS).flatMap(([key, name]) => {
    const error = report[key as keyof typeof HIGHER_ERRORS];
    return error ? { name, ...error } : [];
  });
  if (errors.length === 0) return [];
  const rows = errors.flatMap(({ name, value, formula }) =>
    // Where there is no formula, the number stands in its place.
    wrapped(/omega|^0$/.test(formula) ? formula.replace(/\(1\/omega(\d*) - 1\/2\)/g, 's$1') : '').map((line, index) =>
      index === 0 ? [name, short(Math.abs(value) < 1e-14 ? 0 : value, 6), line] : ['', '', line],
    ),
  );
  const formulas = errors.map(({ formula }) => formula).join();
  const legend = [
    ...(formulas.includes('omega')
      ? ['sN is 1/omegaN - 1/2, and a rate stands for those of its family that equal it']
      : []),
    ...wrapped(legendOf(scheme, formulas), /(?<=,)(?= )/).filter(Boolean),
  ];
  const remedies = errors.flatMap(({ name, cancelledBy = {} }) =>
    Object.entries(cancelledBy).map(([group, rate]) => [`rates: {${group}: ${rate}}`, `# no ${name}`]),
  );
  const heading =
    'At higher order, a shear wave shrinks by exp(-nu*k^2 - nu4*k^4) a step, and a channel slips by a multiple of F/(rho*nu)';
  return [
    [section(heading, rows), ...legend].join('\n  '),
    ...(remedies.length > 0
      ? [section('One of these lines in a scheme file cancels a term. Check that it is stable', remedies)]
      : []),
  ];
}

function shearWaves({ atoms, shearWaves }: Transport, formulas: TransportReport['shearWaves']): string {
  const speed = SAMPLE_SPEED;
  const rows = shearWaves.map(({ orientation, share }) => {
    const [across, along] = orientation;
    const loss =
      100 *
      (1 -
        atoms.numberAt(share, (name) => (/^u[xyz]$/.test(name) ? speed : atoms.numberAt(Polynomial.variable(name)))));
    const change =
      Math.abs(loss) < 1e-10 ? 'loses nothing' : `${loss > 0 ? 'loses' : 'gains'} ${short(Math.abs(loss))}%`;
    const moment = [across, along, along].sort().join('');
    return [`u${across}(${along})`, moment, formulas[orientation], `${change} at u${along} = ${speed}`];
  });
  return section(
    'A shear wave that is carried along its wavevector feels one moment, and keeps a share of its viscosity',
    [['wave', 'moment', 'share'], ...rows],
  );
}

function errors(scheme: Scheme, transport: Transport, report: TransportReport): string[] {
  const moments = Object.entries(report.momentErrors).map(([moment, { error, cause }]) => [moment, error, cause]);
  if (moments.length === 0) {
    if (isThermal(scheme))
      return [
        "The equilibrium is the Maxwellian's up to fourth order, so neither the stress nor the heat flux has an error.",
      ];
    const [order, flux] = scheme.carried ? ['second', 'flux'] : ['third', 'stress'];
    return [`The equilibrium is the Maxwellian's up to ${order} order, so the ${flux} has no error.`];
  }
  const heading = scheme.carried
    ? 'So the diffusive flux has these errors'
    : scheme.corrections
      ? 'The correction cancels the errors of the stress that are made of the strain rate. To leading order, these are left'
      : 'So the viscous stress, which is made of rho*cs2*(dua_db + dub_da), has these errors beside that';
  const stresses = Object.entries(report.stressErrors).flatMap(([component, error]) =>
    wrapped(error).map((line, index) => [index === 0 ? component : '', line]),
  );
  return [
    section("These moments of the equilibrium differ from the Maxwellian's", moments),
    section(heading, stresses.length > 0 ? stresses : [['none']]),
    ...(transport.shearWaves.length > 0 ? [shearWaves(transport, report.shearWaves)] : []),
  ];
}

function stability(
  scheme: Scheme,
  { velocity, spectralRadius, wavevector, stable }: Analysis,
  isOneWave: boolean,
): string {
  const [calm, growing] = isOneWave
    ? ['this wave does not grow', 'this wave']
    : ['stable: no wave grows', 'unstable: this wave'];
  const inPi = tuple(wavevector, (k) => short(k / Math.PI, 4));
  const flow = velocity.some(Boolean) ? `at the velocity ${tuple(velocity)}` : 'at rest';
  return section(`Linear stability ${takesVelocity(scheme) ? flow : 'in this state'}`, [
    ['spectral radius', spectralRadius.toFixed(7)],
    ...(isOneWave || !stable ? [['wavevector', `${tuple(wavevector)} = ${inPi} pi`]] : []),
    ['verdict', stable ? calm : `${growing} grows tenfold in ${tenfoldSteps(spectralRadius)} steps`],
  ]);
}

export function analysisText(scheme: Scheme, analysis: Analysis, isOneWave: boolean): string {
  const { omega, transport: report } = analysis;
  const transport = transportOf(scheme);
  const rates =
    typeof omega === 'number'
      ? [short(omega, 7)]
      : Object.entries(omega).map(([key, rate]) => `${Array.isArray(omega) ? '' : `${key}=`}${short(rate, 7)}`);
  return [
    `${scheme.name}, omega ${rates}${analysis.state ? `, at ${stateInWords(scheme)}` : ''}`,
    ...(report ? coefficients(scheme, report) : [`There are no transport coefficients: ${lackOfTransport(scheme)}.`]),
    ...(analysis.longWaves ? [longWaves(analysis.longWaves)] : []),
    ...(transport && report?.momentErrors
      ? [...errors(scheme, transport, report), ...higherErrors(scheme, report)]
      : []),
    stability(scheme, analysis, isOneWave),
    ...(analysis.remarks ?? []).map((remark) => wrapped(`Note: ${remark}.`, /(?= )/).join('\n')),
  ].join('\n\n');
}

function limitInWords({ speed, direction }: SpeedLimit): string {
  return speed === null ? 'none: the fluid at rest is unstable' : `${speed}, reached first along ${tuple(direction)}`;
}

export function speedLimitText(limit: SpeedLimit): string {
  return `Speed limit: ${limitInWords(limit)}`;
}

export function tuningText(scheme: Scheme, given: Omega, { omega, groups, before, after }: Tuning): string {
  if (after.speed === before.speed) return 'Tuning found no rates with a higher speed limit.';
  const rows = groups.map(({ name, indices: [first] }) => [name, rateList(scheme, given)[first], omega[first]]);
  return [
    section(`Speed limit after tuning: ${limitInWords(after)}`, [
      ['moments like', 'given', 'tuned'],
      ...rows.map((row) => row.map(String)),
    ]),
    `For a case file (try it on your flow: this search knows only small waves, and no walls)\n  omega: [${omega.join(', ')}]`,
  ].join('\n\n');
}
