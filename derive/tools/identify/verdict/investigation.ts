/** From a code's answers to its design, its faults, its physics, and a scheme file that is seen to do the same. */

import { type Evidence, evidenceOf } from '../cells/evidence.ts';
import { type Gravity, gravityOf } from '../cells/gravity.ts';
import { FLOORS, type Replies } from '../cells/replies.ts';
import type { CodeLattice } from '../lattice/lattice.ts';
import { type Deviation, type Diagnosis, diagnose, diagnoseForce } from '../search/deviations.ts';
import { type Force, GUO, HE, SIMPLE } from '../search/forces.ts';
import { type Rates, ratesOf } from '../search/measured-rates.ts';
import { forcesOf, nearest } from '../search/nearest.ts';
import { degreeIn, frameFamily } from '../search/terms.ts';
import { type Design, mainRate } from '../writing/design.ts';
import { reproduces } from '../writing/replay.ts';
import { type File, filesOf } from '../writing/scheme-file.ts';
import { faultsInLimit, inTheLimit } from './from-limit.ts';
import { type Limit, limitOf } from './limit.ts';
import { type Physics, physicsOf } from './physics.ts';

export interface Investigation {
  readonly diagnosis: Diagnosis;
  readonly rates: Rates;
  /** Without the code's faults. Where it is not understood, it is its limit of small stress. */
  readonly design: Design;
  readonly file: File;
  /** Whether the file gives the code's answers in all cells, or at least in those without a force. */
  readonly reproduced: 'all' | 'unforced' | 'none';
  /** Of the code, with any faults that can be written down. */
  readonly physics: Physics;
  /** Only where the code is not understood. */
  readonly limit?: Limit;
  readonly gravity?: Gravity;
}

/** The part by which two viscosities may differ: for rounded constants, and where they were measured in the limit. */
const TOLERANCE = { exact: 1e-4, limit: 0.05 } as const;

const isForced = ({ evidence, candidate }: Diagnosis): boolean => evidence.takesForce && candidate.fluid !== 'scalar';

/** Whether something in the collision itself has no formula. */
export function isOpen({ candidate, deviations }: Diagnosis): boolean {
  return (
    deviations.some(({ status, pass }) => status === 'unknown' && pass === 'unforced') ||
    [...(candidate.laws?.values() ?? [])].some(({ kind }) => kind === 'free')
  );
}

export const isFaulty = ({ deviations }: Diagnosis, { faults }: Rates): boolean =>
  faults.size > 0 || deviations.some(({ status }) => status === 'wrong');

function designOf(
  diagnosis: Diagnosis,
  rates: readonly number[],
  force?: Force,
  keeps = ({ status }: Deviation) => status === 'own',
): Design {
  const { candidate, deviations } = diagnosis;
  const errors = diagnosis.rates.map(({ error }) => error);
  const tabled = candidate.guo ? GUO : 'named';
  return {
    candidate,
    rates,
    precision: Math.min(mainRate(candidate.scheme, errors) + 1e-13, 1e-4),
    terms: rates.map((_, index) =>
      deviations.flatMap((other) => (other.index === index && keeps(other) ? (other.explanation?.terms ?? []) : [])),
    ),
    force: force ?? (isForced(diagnosis) ? tabled : 'none'),
  };
}

const omegaOf = ({ candidate, rates }: Design): number => mainRate(candidate.scheme, rates);

/** The diagnosis with its force, and the file too if that was found by trying the forces that no candidate has. */
function explore(
  { scheme, isListed }: CodeLattice,
  readings: readonly Evidence[],
): { diagnosis: Diagnosis; force?: Force; file?: File } {
  const choice = nearest(scheme, readings);
  const diagnosis = diagnose(choice, isListed);
  if (!isForced(diagnosis)) return { diagnosis };
  const rates = ratesOf(diagnosis);
  if (choice.cost > 0 && !isOpen(diagnosis) && !isFaulty(diagnosis, rates)) {
    for (const force of [...forcesOf(choice).filter((other) => other !== GUO), HE]) {
      const design = designOf(diagnosis, rates.sound, force);
      const file = filesOf(design).find((one) => reproduces(one, omegaOf(design), choice.evidence, 'forced'));
      if (file) return { diagnosis, force, file };
    }
  }
  return { diagnosis: diagnoseForce(diagnosis) };
}

/** A symmetric error so small is that of constants with few digits. */
function isRounding({ evidence, candidate, deviations: [first] }: Diagnosis): boolean {
  if (!first || first.asymmetry || evidence.threshold >= FLOORS[1]) return false;
  return first.residual < FLOORS[1] * evidence.sizeOf(candidate.scheme.moments[first.index].polynomial);
}

/** The code as it is, as far as a scheme file can say it. */
function literalDesign(diagnosis: Diagnosis, { measured, sound }: Rates): Design {
  const { scheme } = diagnosis.candidate;
  const canSay = ({ status, index, asymmetry, errata, explanation }: Deviation): boolean =>
    status === 'own' ||
    (!asymmetry &&
      !errata &&
      scheme.moments[index].role !== 'conserved' &&
      explanation?.family === frameFamily(scheme));
  const isSaid = (index: number): boolean =>
    diagnosis.deviations.every((other) => other.index !== index || other.pass === 'forced' || canSay(other));
  const rates = measured.map((rate, index) => (isSaid(index) && rate > 0 && rate <= 2 ? rate : sound[index]));
  return designOf(diagnosis, rates, undefined, canSay);
}

/** Puts a stress that is not that of Navier–Stokes down to the terms that act at rest, or else to a rate of shear. */
function blame(diagnosis: Diagnosis, rates: Rates, objection: string): { diagnosis: Diagnosis; rates: Rates } {
  const { moments, sequence } = diagnosis.candidate.scheme;
  const fault = `The stress is not that of Navier–Stokes. ${objection}`;
  const isCause = ({ index, pass, explanation }: Deviation): boolean =>
    pass === 'unforced' && moments[index].order <= 3 && !!explanation?.terms.some((term) => degreeIn(term, /^u/) <= 1);
  // The terms that follow from another pressure go with it.
  const isOfPressure = diagnosis.deviations.some(({ pressure }) => pressure);
  const deviations = diagnosis.deviations.map((deviation): Deviation => {
    if (!isCause(deviation) && !isOfPressure) return deviation;
    return { ...deviation, status: 'wrong', doubt: undefined, fault: isCause(deviation) ? fault : undefined };
  });
  const shears = sequence.filter((index) => moments[index].role === 'shear');
  const omega = mainRate(diagnosis.candidate.scheme, rates.sound);
  const culprit = shears.find((index) => rates.measured[index] !== omega) ?? shears[0];
  const faults = deviations.some(isCause) ? rates.faults : new Map([[culprit, fault]]);
  const sound = rates.sound.map((rate, index) => (shears.includes(index) ? omega : rate));
  return { diagnosis: { ...diagnosis, deviations }, rates: { ...rates, sound, faults } };
}

/** The physics of a code, and the faults that only they show. */
function withPhysics(
  diagnosis: Diagnosis,
  replies: Replies,
  lattice: CodeLattice,
): Pick<Investigation, 'diagnosis' | 'rates' | 'physics' | 'limit'> {
  const {
    evidence,
    candidate: { scheme },
    deviations,
  } = diagnosis;
  const rates = ratesOf(diagnosis);
  if (isOpen(diagnosis) && !isFaulty(diagnosis, rates)) {
    const canMeasure = replies.asked === lattice.scheme && lattice.scheme.carried === scheme.carried;
    const limit = canMeasure ? limitOf(replies, evidence) : undefined;
    // The limit is written with the pressure of the weights.
    const physics = limit?.hasUsualPressure ? physicsOf(limit.design, TOLERANCE.limit) : { transport: {} };
    return {
      diagnosis,
      rates: limit ? { ...rates, faults: faultsInLimit(limit, physics, scheme) } : rates,
      physics,
      limit,
    };
  }
  const physics = physicsOf(literalDesign(diagnosis, rates), TOLERANCE.exact);
  // Shallow water and the like cannot have the same viscosity in all directions on these lattices.
  const isExcused = scheme.carried || deviations.some(({ pressure }) => pressure === 'law');
  if (!physics.objection || isExcused || isFaulty(diagnosis, rates)) return { diagnosis, rates, physics };
  return { ...blame(diagnosis, rates, physics.objection), physics };
}

export function investigate(lattice: CodeLattice, given: Replies): Investigation {
  const gravity = lattice.scheme.carried ? undefined : gravityOf(lattice.scheme, given);
  const replies = gravity?.replies ?? given;
  const exploreAt = (least: number): ReturnType<typeof explore> => {
    const floor = Math.max(least, gravity?.trace ?? 0);
    return explore(
      lattice,
      [false, true].map((departures) => evidenceOf(lattice.scheme, replies, { departures, floor })),
    );
  };
  const strict = exploreAt(FLOORS[0]);
  const found = isRounding(strict.diagnosis) ? exploreAt(FLOORS[1]) : strict;
  const { diagnosis, rates, physics, limit } = withPhysics(found.diagnosis, replies, lattice);
  const { evidence } = diagnosis;

  const ofGravity = gravity && !isForced(diagnosis) ? (gravity.isSimple ? SIMPLE : GUO) : undefined;
  const sound = designOf(diagnosis, rates.sound, found.force ?? ofGravity);
  const design = limit ? inTheLimit(diagnosis, sound, limit) : sound;
  const files = [...filesOf(design), ...(ofGravity ? filesOf({ ...design, force: 'named' }) : [])];
  const isRight = !isFaulty(diagnosis, rates) && !isOpen(diagnosis);
  const playing = (pass: 'forced' | 'unforced'): File | undefined =>
    files.find((one) => isRight && reproduces(one, omegaOf(design), evidence, pass));
  const isTold = diagnosis.deviations.every(({ status }) => status === 'own');
  const whole = isRight && isTold ? (found.file ?? playing(isForced(diagnosis) ? 'forced' : 'unforced')) : undefined;
  const part = whole ?? (isForced(diagnosis) ? playing('unforced') : undefined);
  const file = part ?? files[0] ?? filesOf({ ...design, force: 'named' })[0];
  return {
    diagnosis,
    rates,
    design,
    file: gravity ? { ...file, force: [...gravity.formulas] } : file,
    reproduced: whole ? 'all' : part ? 'unforced' : 'none',
    physics,
    limit,
    gravity,
  };
}
