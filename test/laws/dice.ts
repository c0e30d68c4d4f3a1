/** Seeded choices. */
import { seededRandom } from '../../common/random.ts';

export class Dice {
  private readonly next: () => number;

  constructor(...seed: (string | number)[]) {
    const hash = [...seed.join('/')].reduce((sum, letter) => Math.imul(sum ^ letter.charCodeAt(0), 16_777_619), 1);
    this.next = seededRandom(hash);
  }

  /** With four digits, so that a case file stays readable. */
  between = (low: number, high: number): number => Number((low + (high - low) * this.next()).toPrecision(4));
  whole = (low: number, high: number): number => low + Math.floor((high - low + 1) * this.next());
  pick = <T>(choices: readonly T[]): T => choices[this.whole(0, choices.length - 1)];
  flip = (): boolean => this.next() < 0.5;
  /** Of either sign, and at least half this size. */
  about = (size: number): number => this.between(size / 2, size) * (this.flip() ? 1 : -1);
}
