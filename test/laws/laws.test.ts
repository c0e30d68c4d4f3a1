/**
 * Small cases that draw on every feature at once, each held to the laws that apply to it.
 * `LAWS_KERNELS=60 LAWS_FLOWS=3 LAWS_COST=9 LAWS_SEED=7 npx vitest run test/laws/laws.test.ts` draws about 4,000 others.
 */
import { expect, test } from 'vitest';
import { Dice } from './dice.ts';
import { costOf, Dealer, meets, shrink } from './draw.ts';
import { FEATURES } from './features/index.ts';
import { LAWS } from './laws.ts';
import { Trial } from './trial.ts';

/** Each kernel has about 22 flows, times `LAWS_FLOWS`. */
const { LAWS_KERNELS = '12', LAWS_COST = '4', LAWS_FLOWS = '1', LAWS_SEED = '15' } = process.env;

const dealer = new Dealer(FEATURES, Number(LAWS_COST));
const trials = [];
const untried = () => [...dealer.left, ...LAWS.filter((law) => !trials.some((trial) => trial.law === law))];
for (let turn = 0; turn < Number(LAWS_KERNELS) || (untried().length > 0 && turn < 40); turn++) {
  const seed = `${LAWS_SEED}.${turn}`;
  const kernel = dealer.kernel(seed);
  for (const law of LAWS.filter((one) => meets(kernel, one) && costOf(kernel) + (one.cost ?? 0) <= Number(LAWS_COST))) {
    const hands = Array.from({ length: law.flows * Number(LAWS_FLOWS) }, (_, i) =>
      dealer.flow(`${seed}/${law.name}/${i}`, kernel, law.not ?? []),
    );
    trials.push({ seed, turn, law, hands });
  }
}

test('every feature is drawn, and every law is tried', () => {
  expect(untried().map(({ name }) => name)).toEqual([]);
});

test.each(trials.map((trial) => [trial.seed, trial.law.name, trial]))(
  'kernel %s: %s',
  async (_, __, { seed, turn, law, hands }) => {
    async function complaintAbout(hand) {
      const trial = new Trial(hand);
      try {
        await law.check(trial, new Dice(seed, law.name), turn);
      } catch (error) {
        return {
          kind: error.name,
          text: `${error.name === 'AssertionError' ? error.message : error.stack}\n\n${trial}`,
        };
      }
    }
    for (const hand of hands) {
      const complaint = await complaintAbout(hand);
      if (!complaint) continue;
      const least = await shrink(
        hand,
        async (rest) => meets(rest, law) && (await complaintAbout(rest))?.kind === complaint.kind,
      );
      expect.fail((await complaintAbout(least)).text);
    }
  },
);
