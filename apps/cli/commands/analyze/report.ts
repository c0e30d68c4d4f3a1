/** What `analyze` says to a person. */
import type { Omega } from '../../../../common/rates.ts';
import { format } from '../../../../derive/algebra/format.ts';
import { rational, toNumber } from '../../../../derive/algebra/rational.ts';
import {
  type Analysis,
  type Coefficient,
  type SpeedLimit,
  type Transport,
  type TransportReport,
  type Tuning,
  transportOf,
  type Vector,
} from '../../../../derive/analysis/index.ts';
import { rateList } from '../../../../derive/analysis/rates.ts';
import { tenfoldSteps } from '../../../../derive/analysis/stability.ts';
import { worksOnMoments } from '../../../../derive/document/derivation.ts';
import type { Scheme } from '../../../../derive/scheme/scheme.ts';
import { short } from '../../progress.ts';

/** At which the share of a shear wave is worked out. */
const SAMPLE_SPEED = rational(1, 5);

const WIDTH = 100;

const tuple = (vector: Vector, show = (value: number) => short(value, 6)): string => `(${vector.map(show).join(', ')})`;

/** A heading over aligned columns. */
function section(heading: string, rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ')}`.trimEnd());
  return [heading, ...lines].join('\n');
}

/** Breaks a long sum before its signs. */
function wrapped(sum: string): string[] {
  const lines = [''];
  for (const term of sum.split(/(?= [-+] )/)) {
    if (lines[lines.length - 1].length + term.length > WIDTH) lines.push(term.trimStart());
    else lines[lines.length - 1] += term;
  }
  return lines;
}

function coefficients(scheme: Scheme, { soundSpeed, shearViscosity, bulkViscosity }: TransportReport): string {
  const legend = (formula: string): string[] =>
    [...formula.matchAll(/omega(\d+)/g)].map(([rate, index]) =>
      worksOnMoments(scheme) ? `${rate} relaxes ${format(scheme.moments[Number(index)].polynomial)}` : '',
    );
  const row = (name: string, { formula, value }: Coefficient): string[] => [
    name,
    short(value, 6),
    formula,
    legend(formula).join(', '),
  ];
  return section('Transport, by Chapman–Enskog', [
    row('sound speed', soundSpeed),
    row('shear viscosity', shearViscosity),
    ...(bulkViscosity ? [row('bulk viscosity', bulkViscosity)] : []),
  ]);
}

function shearWaves({ shearWaves }: Transport, formulas: TransportReport['shearWaves']): string {
  const speed = toNumber(SAMPLE_SPEED);
  const rows = shearWaves.map(({ orientation, share }) => {
    const [across, along] = orientation;
    const loss = 100 * (1 - toNumber(share.evaluate(() => SAMPLE_SPEED)));
    const change = loss === 0 ? 'loses nothing' : `${loss > 0 ? 'loses' : 'gains'} ${short(Math.abs(loss))}%`;
    const moment = [across, along, along].sort().join('');
    return [`u${across}(${along})`, moment, formulas[orientation], `${change} at u${along} = ${speed}`];
  });
  return section(
    'A shear wave that is carried along its wavevector feels one moment, and keeps a share of its viscosity',
    [['wave', 'moment', 'share'], ...rows],
  );
}

function errors(transport: Transport, report: TransportReport): string[] {
  const moments = Object.entries(report.momentErrors).map(([moment, { error, cause }]) => [moment, error, cause]);
  if (moments.length === 0)
    return ["The equilibrium is the Maxwellian's up to third order, so the stress has no error."];
  const stresses = Object.entries(report.stressErrors).flatMap(([component, error]) =>
    wrapped(error).map((line, index) => [index === 0 ? component : '', line]),
  );
  return [
    section("These moments of the equilibrium differ from the Maxwellian's", moments),
    section(
      'So the viscous stress, which is made of rho*cs2*(dua_db + dub_da), has these errors beside that',
      stresses,
    ),
    ...(transport.shearWaves.length > 0 ? [shearWaves(transport, report.shearWaves)] : []),
  ];
}

function stability({ velocity, spectralRadius, wavevector, stable }: Analysis, isOneWave: boolean): string {
  const [calm, growing] = isOneWave
    ? ['this wave does not grow', 'this wave']
    : ['stable: no wave grows', 'unstable: this wave'];
  const inPi = tuple(wavevector, (k) => short(k / Math.PI, 4));
  return section(`Linear stability ${velocity.some(Boolean) ? `at the velocity ${tuple(velocity)}` : 'at rest'}`, [
    ['spectral radius', spectralRadius.toFixed(7)],
    ...(isOneWave || !stable ? [['wavevector', `${tuple(wavevector)} = ${inPi} pi`]] : []),
    ['verdict', stable ? calm : `${growing} grows tenfold in ${tenfoldSteps(spectralRadius)} steps`],
  ]);
}

export function analysisText(scheme: Scheme, analysis: Analysis, isOneWave: boolean): string {
  const { omega, transport: report } = analysis;
  const transport = transportOf(scheme);
  return [
    `${scheme.name}, omega ${[omega].flat().map((rate) => short(rate, 7))}`,
    ...(transport && report
      ? [coefficients(scheme, report), ...errors(transport, report)]
      : ['There are no transport coefficients: the stress is not made of the moments up to second order.']),
    stability(analysis, isOneWave),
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
