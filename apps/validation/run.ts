/** Chooses studies by name, and runs them. */
import { CheckError, InputError } from '../../common/errors.ts';
import { closest, listOf, quote } from '../../common/text.ts';
import { BENCHMARKS } from './benchmarks/index.ts';
import { FURTHER_FLOWS, PAPER_FLOWS } from './flows/index.ts';
import { SINGLE_PRECISION } from './single-precision.ts';
import { type Lab, type Outcome, passes, type Study } from './study.ts';
import { RISING } from './two-fluids/bubble.ts';
import { DROPS } from './two-fluids/drops.ts';

const STUDIES: readonly Study[] = [
  ...PAPER_FLOWS,
  ...FURTHER_FLOWS,
  ...BENCHMARKS,
  ...DROPS,
  ...RISING,
  SINGLE_PRECISION,
];

export interface Result extends Outcome {
  readonly study: Study;
  /** Why the study could not finish. */
  readonly failure?: string;
  readonly passed: boolean;
  readonly seconds: number;
}

/** `paper` stands for the paper's flows. With no names it is all studies, the long ones only if asked for. */
export function chooseStudies(names: readonly string[], long = false): Study[] {
  if (names.length === 0) return STUDIES.filter((study) => long || !study.long);
  const known = new Map([['paper', PAPER_FLOWS], ...STUDIES.map((study) => [study.name, [study]] as const)]);
  const chosen = names.flatMap((name) => {
    const studies = known.get(name.toLowerCase());
    if (studies) return studies;
    const guess = closest(name, known.keys());
    const advice = guess ? `did you mean ${guess}?` : `they are ${listOf([...known.keys()], 'and')}`;
    throw new InputError(`there is no study ${quote(name)}; ${advice}`);
  });
  return [...new Set(chosen)];
}

/** A run that diverges or never converges fails its study, and leaves the others to run. */
export async function runStudy(study: Study, lab: Lab): Promise<Result> {
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  try {
    const outcome = await study.run(lab);
    return { study, ...outcome, passed: outcome.measurements.every(passes), seconds: seconds() };
  } catch (error) {
    if (!(error instanceof CheckError)) throw error;
    return { study, measurements: [], figures: [], failure: error.message, passed: false, seconds: seconds() };
  }
}
