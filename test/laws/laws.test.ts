/**
 * Small cases that draw on every feature at once, each held to the laws that apply to it.
 * `LAWS_CASES=5000 LAWS_SEED=2 npx vitest run test/laws` draws more, and others.
 */
import { expect, test } from 'vitest';
import { Dice } from './dice.ts';
import { Dealer, meets, shrink } from './draw.ts';
import { FEATURES } from './features/index.ts';
import { LAWS } from './laws.ts';
import { Trial } from './trial.ts';

const { LAWS_CASES = '300', LAWS_SEED = '1' } = process.env;

const dealer = new Dealer(FEATURES);
const trials = [];
for (let turn = 0, cases = 0; cases < Number(LAWS_CASES); turn++) {
  const seed = `${LAWS_SEED}.${turn}`;
  const kernel = dealer.kernel(seed);
  for (const law of LAWS.filter((one) => meets(kernel, one))) {
    const hands = Array.from({ length: law.flows }, (_, i) =>
      dealer.flow(`${seed}/${law.name}/${i}`, kernel, law.not ?? []),
    );
    trials.push({ seed, turn, law, hands });
    cases += hands.length;
  }
}

test('every feature is drawn, and every law is tried', () => {
  expect(
    FEATURES.flatMap(({ lines }) => lines.filter((line) => !dealer.counts.has(line)).map(({ name }) => name)),
  ).toEqual([]);
  expect(LAWS.filter((law) => !trials.some((trial) => trial.law === law))).toEqual([]);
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
