/** Says what a user's collision is and where it is wrong, from nothing but its answers to a batch of cells. */
import { InputError, within } from '../../../common/errors.ts';
import { isStretched } from '../../scheme/lattice.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { questionsFor } from './cells/questions.ts';
import { type Replies, repliesOf } from './cells/replies.ts';
import { type CodeLattice, keepsEnergy, latticeOf } from './lattice/lattice.ts';
import { type Identification, identificationOf, MOST_NOISE, unidentified } from './verdict/identification.ts';
import { investigate } from './verdict/investigation.ts';

export { questionsFor } from './cells/questions.ts';
export type { Finding } from './verdict/findings.ts';
export type { Identification } from './verdict/identification.ts';

const TOO_NOISY =
  'The answers are too noisy to judge. Print more digits, and keep the rates the same from line to line.';

const NO_ORDER =
  'No order of the velocities was found in which the code keeps its momentum, or carries a scalar with the velocity ' +
  'that it is given. So nothing is said of its physics. Check that it has these velocities, and that the harness ' +
  'writes the populations in the order in which it reads them, with no streaming.';

const THERMAL = 'The code conserves energy too, and identify knows only collisions at one temperature.';

function checkCells(scheme: Scheme): void {
  if (isStretched(scheme)) throw new InputError('spacing: identify knows only cells of side 1');
}

const latticeIn = (replies: Replies): CodeLattice | undefined =>
  replies.noise > MOST_NOISE ? undefined : latticeOf(replies);

function conclude(lattice: CodeLattice | undefined, replies: Replies): Identification {
  if (replies.noise > MOST_NOISE) return unidentified(replies, { warnings: [TOO_NOISY] });
  if (!lattice) return unidentified(replies, { notes: [NO_ORDER] });
  if (keepsEnergy(lattice.scheme, replies)) return unidentified(replies, { notes: [THERMAL] });
  return identificationOf(investigate(lattice, replies), lattice, replies);
}

/** `answers` is what the code printed for `questionsFor(scheme)`. Only the velocities, cs2 and moments of the scheme count. */
export function identify(scheme: Scheme, answers: string): Identification {
  checkCells(scheme);
  const replies = repliesOf(scheme, answers);
  return conclude(latticeIn(replies), replies);
}

/** For a code that can be asked again. If it has another order or cs2, cells that are made for those show more. */
export async function interview(scheme: Scheme, ask: (questions: string) => Promise<string>): Promise<Identification> {
  checkCells(scheme);
  const repliesFor = async (asked: Scheme): Promise<Replies> => {
    const answers = await ask(questionsFor(asked));
    return within('the output of the command', () => repliesOf(asked, answers));
  };
  const first = await repliesFor(scheme);
  const lattice = latticeIn(first);
  return conclude(lattice, lattice && lattice.scheme !== scheme ? await repliesFor(lattice.scheme) : first);
}
