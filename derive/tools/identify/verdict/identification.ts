/** What `identify` says of a code, as plain data. */
import { listOf } from '../../../../common/text.ts';
import { format } from '../../../algebra/format.ts';
import type { SchemeFile } from '../../../frontend/language/file.ts';
import { chosenAttractor } from '../../../scheme/options.ts';
import { rms } from '../cells/fit.ts';
import { MARGIN, type Replies } from '../cells/replies.ts';
import type { CodeLattice } from '../lattice/lattice.ts';
import { gapOf, plainBalance } from '../search/balance.ts';
import { mainRate, namedRates, ratesOfParts } from '../writing/design.ts';
import { type Finding, findingsOf } from './findings.ts';
import type { Investigation } from './investigation.ts';
import type { Trend } from './limit.ts';
import type { Transport } from './physics.ts';
import { notesOf, warningsOf } from './remarks.ts';

export interface Identification {
  /** `unknown` says that the code was shown neither right nor wrong. `notes` says why, and what is known of it. */
  readonly verdict: 'match' | 'mismatch' | 'unknown';
  /**
   * The contents of a scheme file. With `omega` it does what the code does, or the nearest thing that is right, or what
   * the code does under a small stress. It is empty if the order is unknown.
   */
  readonly scheme: Partial<SchemeFile>;
  readonly omega: number;
  readonly findings: readonly Finding[];
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /** Whether the velocities are in the order that was given. If it is unknown, so is all that follows but the noise. */
  readonly order: CodeLattice['order'] | 'unknown';
  readonly cs2: number;
  readonly conserves: readonly ('mass' | 'momentum')[];
  readonly frame: 'populations' | 'raw' | 'central' | 'cumulant' | 'unknown';
  /** In words. */
  readonly equilibrium: string;
  readonly force: string;
  /** What makes rates follow the cell. */
  readonly models: readonly string[];
  /** By group, or by moment where a group has several. */
  readonly rates: Readonly<Record<string, number>>;
  /** How each group's rate moves in the limit of a small stress, where the code is not understood. */
  readonly trends?: readonly Trend[];
  /** Those of `scheme`, but with any faults of the code that keep the symmetry of the lattice. */
  readonly transport: Transport;
  /** Whether the code takes and gives f − w. */
  readonly departures: boolean;
  readonly noise: number;
  /** For each moment, the root mean square of what the scheme does not explain. */
  readonly residuals: readonly { readonly moment: string; readonly residual: number; readonly explained: boolean }[];
}

/** With more noise than this, a wrong term would drown. */
export const MOST_NOISE = 2e-4;

/** For answers of which nothing can be made. */
export function unidentified(
  { noise }: Replies,
  why: Partial<Pick<Identification, 'notes' | 'warnings'>>,
): Identification {
  return {
    verdict: 'unknown',
    scheme: {},
    omega: Number.NaN,
    findings: [],
    warnings: [],
    notes: [],
    ...why,
    order: 'unknown',
    cs2: Number.NaN,
    conserves: [],
    frame: 'unknown',
    equilibrium: 'unknown',
    force: 'unknown',
    models: [],
    rates: {},
    transport: {},
    departures: false,
    noise,
    residuals: [],
  };
}

function equilibriumOf({ diagnosis, design: { candidate }, limit }: Investigation): string {
  const { deviations } = diagnosis;
  if (deviations.some(({ pressure, status }) => pressure && status === 'own'))
    return 'its own, with a pressure that is not cs2*rho';
  if (limit && candidate === limit.design.candidate) return limit.equilibrium ?? 'its own';
  const usual = candidate.equilibrium?.name ?? chosenAttractor(candidate.scheme) ?? 'maxwellian';
  return deviations.some(({ status, pass }) => status === 'own' && pass === 'unforced')
    ? `${usual}, with terms of its own`
    : usual;
}

function forceOf({
  diagnosis: { evidence, candidate, deviations },
  design,
  gravity,
  reproduced,
}: Investigation): string {
  const forced = deviations.filter(({ pass }) => pass === 'forced');
  const usual = typeof design.force === 'object' ? design.force.name : candidate.scheme.forcing;
  const isOwn = forced.some(({ status }) => status === 'own');
  const isUnknown = reproduced === 'unforced' || forced.some(({ status }) => status === 'unknown');
  const name =
    forced.find(({ force }) => force)?.force ??
    (isUnknown ? 'unknown' : isOwn ? `${usual}, with terms of its own` : usual);
  const names = [
    ...(evidence.takesForce && candidate.fluid !== 'scalar' ? [name] : []),
    ...(gravity ? [`a built-in one of (${gravity.formulas.join(', ')})`] : []),
  ];
  return names.join(', and ') || 'none';
}

const MODELS = {
  eddy: 'Smagorinsky',
  limiter: "Geier's limiter",
  entropic: 'KBC',
  magic: undefined,
  free: undefined,
} as const;

export function identificationOf(investigation: Investigation, lattice: CodeLattice, replies: Replies): Identification {
  const { diagnosis, rates, design, file, reproduced, physics, limit } = investigation;
  const { evidence, candidate, deviations, residuals } = diagnosis;
  const { moments, sequence, carried } = candidate.scheme;
  const { scheme } = design.candidate;
  const findings = findingsOf(diagnosis, rates);
  const laws = [...(candidate.laws?.values() ?? [])];
  const [eddy] = laws.flatMap((law) => (law.kind === 'eddy' ? law.eddy : []));
  const isFree = (index: number): boolean => candidate.laws?.get(index)?.kind === 'free';
  const atOneRate = (index: number): number =>
    rms(gapOf(plainBalance(evidence, candidate, index, 'unforced'), design.rates[index]));
  const isExplained = (index: number): boolean =>
    !isFree(index) && deviations.every((other) => other.index !== index || other.status === 'own');
  const keeps = (order: number): boolean =>
    deviations.every(({ index, pass }) => moments[index].order !== order || (order > 0 && pass === 'forced'));

  const doubts = [
    carried && physics.objection && 'A scalar may diffuse faster along one axis by design, or by a typo.',
    evidence.threshold > MARGIN * MOST_NOISE &&
      'The built-in force is so strong that it would hide a wrong term. Turn it off.',
  ].filter((words) => typeof words === 'string');
  const notes = findings.length > 0 ? [] : [...notesOf(investigation, replies), ...doubts];
  const isMatch = reproduced === 'all' && notes.length === 0;
  const omega = mainRate(scheme, design.rates);
  const hasParts =
    (design.candidate.equilibrium || /^[st]rt$/.test(`${file.collision}`)) &&
    ratesOfParts(scheme, design.rates) &&
    !laws.some(({ kind }) => kind === 'entropic');
  const named = namedRates(scheme, design.rates);
  const twins = omega === 1 && isMatch ? named.slice(1).flatMap(([name, rate]) => (rate === 1 ? name : [])) : [];
  return {
    verdict: findings.length > 0 ? 'mismatch' : isMatch ? 'match' : 'unknown',
    scheme: file,
    omega,
    findings,
    warnings: [
      ...warningsOf(investigation, replies, findings.length > 0),
      ...(twins.length > 0
        ? [`At omega = 1 nothing shows whether the rates of ${listOf(twins, 'and')} follow it. Ask at another rate.`]
        : []),
    ],
    notes,
    order: lattice.order,
    cs2: lattice.cs2,
    conserves: [...(keeps(0) ? ['mass' as const] : []), ...(keeps(1) && !carried ? ['momentum' as const] : [])],
    frame: hasParts ? 'populations' : (scheme.collision as Identification['frame']),
    equilibrium: equilibriumOf(investigation),
    force: forceOf(investigation),
    models: [...new Set(laws.flatMap(({ kind }) => MODELS[kind] ?? []))],
    rates: Object.fromEntries(named.map(([name, rate]) => [name, rate])),
    ...(limit && { trends: limit.trends }),
    transport: { ...physics.transport, ...(eddy && { smagorinsky: eddy.Cs }) },
    departures: evidence.departures,
    noise: evidence.noise,
    residuals: sequence.map((index) => ({
      moment: format(moments[index].polynomial),
      residual: isFree(index) ? atOneRate(index) : residuals[index],
      explained: isExplained(index),
    })),
  };
}
