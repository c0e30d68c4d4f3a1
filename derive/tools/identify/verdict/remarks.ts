/** Puts into words what is doubtful in a collision, and what is known of one that is not understood. */
import { groupBy } from '../../../../common/collections.ts';
import { listOf, short } from '../../../../common/text.ts';
import { format } from '../../../algebra/format.ts';
import type { Column } from '../cells/fit.ts';
import { gainIn, MARGIN, type Replies } from '../cells/replies.ts';
import { ratesByLaw } from '../search/balance.ts';
import type { Deviation } from '../search/deviations.ts';
import { SIMPLE } from '../search/forces.ts';
import { formatTerms } from '../search/terms.ts';
import { namedRates } from '../writing/design.ts';
import { type Investigation, isOpen } from './investigation.ts';
import type { Trend } from './limit.ts';

const sentences = (all: readonly unknown[]): string[] => all.filter((words) => typeof words === 'string');
const percent = (part: number): string => `${Number((100 * part).toPrecision(2))}%`;
const lagOf = (rate: number): number => 1 / rate - 0.5;

function namesOf({ diagnosis: { candidate } }: Investigation, deviations: readonly Deviation[]): string {
  const names = deviations.map(({ index }) => format(candidate.scheme.moments[index].polynomial));
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : listOf(names, 'and');
}

function restWarning({ diagnosis: { evidence, candidate, deviations } }: Investigation): string | undefined {
  const { atOne, away } = evidence.unrest;
  if (deviations.some(({ pressure }) => pressure) || atOne + away === 0) return undefined;
  const what = atOne > 0 ? "of the lattice's weights is no fixed point" : 'is no fixed point away from rho = 1';
  const isPrinted = candidate.scheme.attractor === 'factorized-printed';
  const cure = isPrinted ? ' The attractors lack a division by the density, as in the paper.' : '';
  return `The rest state ${what}: a population moves by ${percent(atOne || away)} in one collision.${cure}`;
}

function densityWarning({ group, density }: Trend): string | undefined {
  if (density.length === 0 || !/^(shear|diffusion)$/.test(group)) return undefined;
  const [first, ...others] = density.map(({ rho, rate }) => rho * lagOf(rate));
  const isDynamic = others.every((value) => Math.abs(value - first) < 0.01 * first);
  const values = listOf(
    density.map(({ rho, rate }) => `${short(rate, 4)} at rho = ${rho}`),
    'and',
  );
  const remark = isDynamic
    ? 'That keeps the dynamic viscosity constant, which may be meant.'
    : `So the ${group === 'shear' ? 'viscosity' : 'diffusivity'} is wrong wherever rho is not 1, unless that is meant.`;
  return `In the limit of a small stress, the ${group} rate changes with the density: it is ${values}. ${remark}`;
}

export function warningsOf(investigation: Investigation, replies: Replies, isWrong: boolean): string[] {
  const { diagnosis, rates, design, file, physics, limit, gravity } = investigation;
  const { evidence, candidate, agreement } = diagnosis;
  const isLopsided = !isWrong && rates.warnings.length === 0 && !physics.objection;
  const [lopsided] = (isLopsided ? candidate.scheme.moments : []).flatMap(({ polynomial }) =>
    evidence
      .asymmetries(polynomial, false, candidate.fluid, 'forced')
      .map((turn) => `The scheme breaks the symmetry of the lattice under ${turn}, first in ${format(polynomial)}.`),
  );
  const [shortCuts = []] = [...(candidate.laws?.values() ?? [])].flatMap((law) =>
    law.kind === 'eddy' ? [law.eddy.shortCuts] : [],
  );
  // An equilibrium is the same at any rate.
  const isFitted =
    Object.values(file.attractors ?? {}).some((formula) => /\b(F[xyz]|[mkc]_)/.test(`${formula}`)) && !file.let?.skew;
  const stray = namedRates(design.candidate.scheme, design.rates).find(([, rate]) => rate < 0 || rate > 2);
  return sentences([
    ...rates.warnings,
    !isWrong && physics.objection,
    ...(limit?.trends ?? []).map(densityWarning),
    ...shortCuts.map((words) => `The eddy viscosity ${words}.`),
    !isWrong && stray && `While it is small, ${stray[0]} has the rate ${short(stray[1])}, and so grows.`,
    lopsided,
    restWarning(investigation),
    replies.cellsOf(replies.questions.resting).length < replies.questions.resting.length &&
      'It gives no finite answer for a fluid at rest. Look for a division of 0 by 0.',
    !gravity &&
      agreement > Math.max(MARGIN * evidence.noise, 1e-12) &&
      `It agrees only to ${agreement.toExponential(0)}, which is more than its noise. Look for a constant with too few digits.`,
    gravity?.isSimple &&
      evidence.takesForce &&
      design.force !== SIMPLE &&
      'The built-in force is added as w e·F / cs2. The scheme adds it as it does the other.',
    isFitted && 'The formulas under attractors were fitted at these rates, and may depend on them.',
  ]);
}

function clampNote({ diagnosis: { evidence, candidate } }: Investigation): string | undefined {
  const { clamped, threshold } = evidence;
  if (clamped.length === 0) return undefined;
  const floors = clamped.map(({ post }) => Math.min(...post));
  const ones = candidate.scheme.velocities.map(() => 1);
  const what = floors.every((floor) => Math.abs(floor - floors[0]) <= threshold)
    ? `keeps the populations from falling below ${short(floors[0])}`
    : `limits the ${clamped.every((cell) => Math.abs(gainIn(cell, ones)) <= threshold) ? 'speed' : 'density or the populations'}`;
  return `A clamp ${what}, which spoils mass or momentum. The ${clamped.length} cells in which it acted were left out.`;
}

/** Of a rate that several moments share in each cell, by a law that is not known. */
function sharedRateNote(
  { diagnosis: { evidence, candidate, deviations } }: Investigation,
  members: readonly number[],
): string {
  const { scheme, equilibrium } = candidate;
  const isMember = scheme.moments.map((_, index) => members.includes(index));
  const groups = namedRates(scheme, isMember).flatMap(([name, isIn]) => (isIn ? name : []));
  const isAll = scheme.moments.every(({ role }, index) => role === 'conserved' || isMember[index]);
  const target = equilibrium?.isTextbook
    ? 'second-order equilibrium'
    : `equilibrium (${equilibrium?.name ?? 'maxwellian'})`;
  const subject =
    isAll && deviations.every(({ pass }) => pass === 'forced')
      ? `It is BGK towards the ${target}, with one rate that`
      : `The moments of ${listOf(groups, 'and')} share one rate that`;
  const rates = (ratesByLaw(evidence, candidate, members[0], 'unforced') as Column).toSorted();
  const steady = [0, 0.5, 0.99]
    .map((part) => rates[Math.floor(part * rates.length)])
    .map((usual) => rates.filter((rate) => Math.abs(rate - usual) < Math.min(300 * evidence.noise, 1e-4)))
    .find(({ length }) => length > rates.length / 10);
  const model = scheme.moments[members[0]].role === 'shear' ? "Smagorinsky's" : "KBC's";
  const range = steady
    ? `It is ${short(steady[0], 4)} in ${steady.length} of ${rates.length} cells, as under a limiter.`
    : `It lies between ${short(rates[0])} and ${short(rates[rates.length - 1])} in the cells that were asked.`;
  return `${subject} follows the state of the cell, and not as ${model} does. ${range}`;
}

function trendNotes({ group, density, stress }: Trend): string[] {
  const [calm, some, more] = stress.map(({ rate }) => lagOf(rate));
  const power = Math.log((more - calm) / (some - calm)) / Math.log(stress[2]?.stress / stress[1]?.stress);
  const growth =
    group === 'shear' && some > calm && power > 0
      ? ` The viscosity that it adds grows as the stress to the power ${power.toFixed(1)}, where Smagorinsky's has the power 1.`
      : '';
  const isMain = /^(shear|diffusion)$/.test(group);
  return sentences([
    stress.length > 0 &&
      `The ${group} rate follows the stress: it is ${listOf(
        stress.map((at) => `${short(at.rate, 6)} at ${short(at.stress, 2)}`),
        'and',
      )}.${growth}`,
    density.length > 0 &&
      !isMain &&
      `The ${group} rate follows the density: it is ${listOf(
        density.map(({ rho, rate }) => `${short(rate, 4)} at ${rho}`),
        'and',
      )}.`,
  ]);
}

function limitNotes({ limit, diagnosis }: Investigation, replies: Replies): string[] {
  if (!isOpen(diagnosis)) return [];
  if (!limit) {
    const isAnswered = replies.cellsOf(replies.questions.probes.all).length > 0;
    return [
      `To see its limit of small stress, ask again${isAnswered ? ' with the scheme file that --out writes' : ''}.`,
    ];
  }
  const { trends, equilibrium, hasUsualPressure } = limit;
  const { laws, scheme } = diagnosis.candidate;
  const isOneRate =
    new Set(scheme.moments.flatMap(({ role }, index) => (role === 'conserved' ? [] : (laws?.get(index) ?? index))))
      .size === 1;
  const isSteady = (key: 'density' | 'stress'): string | false =>
    trends.every((trend) => trend[key].length === 0) && key;
  const steady = sentences([isSteady('density'), isSteady('stress')]);
  return sentences([
    'The scheme and its rates are those of the limit of a small stress, in which the collision is linear.',
    !equilibrium &&
      `Its equilibrium is none of the usual ones${hasUsualPressure ? '' : ', and its pressure is not cs2*rho'}.`,
    // Where all rates are one, that of shear speaks for them.
    ...(isOneRate ? trends.slice(0, 1) : trends).flatMap(trendNotes),
    steady.length > 0 && `There no rate moves with the ${listOf(steady)}.`,
  ]);
}

/** Why a code that has no known fault is no match, and what can be said of it all the same. */
export function notesOf(investigation: Investigation, replies: Replies): string[] {
  const { diagnosis, reproduced } = investigation;
  const { evidence, candidate, deviations } = diagnosis;
  const unknown = (pass: Deviation['pass']): Deviation[] =>
    deviations.filter((one) => one.status === 'unknown' && one.pass === pass);
  const free = candidate.scheme.sequence.filter((index) => candidate.laws?.get(index)?.kind === 'free');
  const doubts = deviations.filter(({ doubt }) => doubt);
  const isForced = evidence.takesForce && candidate.fluid !== 'scalar';
  const isRightUnforced =
    reproduced !== 'none' && doubts.every(({ pass }) => pass === 'forced') && evidence.clamped.length === 0;
  return sentences([
    isForced &&
      isRightUnforced &&
      (reproduced === 'unforced' || doubts.length > 0) &&
      'It is right where there is no force.',
    reproduced === 'unforced' &&
      `What the force adds${unknown('forced').length > 0 ? ` to ${namesOf(investigation, unknown('forced'))}` : ''} is not that of any known scheme, and may be wrong.`,
    ...doubts
      .slice(0, 2)
      .map(
        (one) =>
          `${namesOf(investigation, [one])} gains ${formatTerms(one.explanation?.terms ?? [])} in the collision. ${one.doubt}`,
      ),
    !evidence.hasImages &&
      doubts.length > 0 &&
      'Ask again with the scheme file that --out writes, which has the order of the code.',
    unknown('unforced').length > 0 &&
      `No formula was found for ${namesOf(investigation, unknown('unforced'))}, even without a force, so it may be wrong there.`,
    ...[...groupBy(free, (index) => candidate.laws?.get(index)).values()].map((members) =>
      sharedRateNote(investigation, members),
    ),
    clampNote(investigation),
    evidence.clamped.length > 0 && reproduced === 'all' && 'In all the others the code is this scheme.',
    ...limitNotes(investigation, replies),
    reproduced === 'none' &&
      !isOpen(diagnosis) &&
      'Each moment has a formula, but no scheme file that was tried gives the same answers.',
  ]);
}
