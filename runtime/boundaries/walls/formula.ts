/**
 * What a wall does, printed as JavaScript, C or WGSL.
 *
 * It sends back what went out to it, plus `slope` times the difference between what next comes in from the other side and
 * what last went out that way, which puts the wall at its true place in the link. That is the central linear interpolation
 * of Ginzburg, Verhaeghe and d'Humières (2008), whose error does not depend on the viscosity. With `damping`, what went to
 * the wall stands for what went the other way, as in the rule of Bouzidi and others. To hold a scalar's value, it sends
 * back the negative, and takes a sum in the place of that difference.
 *
 * A scalar c that follows the flow gets c times whatever is added to the flow's populations f, and the rule above is for
 * g − c f. Here c is the value that is held, or else the cell's own. seams.ts explains the seams.
 */
import { range } from '../../../common/collections.ts';
import type { WallPlan } from './plan.ts';
import { CELL_SHIFT, DIRECTION_MASK, HELD, SEAM } from './tables.ts';

/** How a language spells things. Its code may use `link`, and `cell`, which counts along the row. */
export interface Dialect {
  /** They begin the declaration of a variable. */
  real(name: string): string;
  index(name: string): string;
  readonly shiftRight: string;
  /** `value`, or 0 where `factor` is. */
  unlessZero(factor: string, value: string): string;
  word(): string;
  solid(): string;
  opposite(direction: string): string;
  weight(direction: string): string;
  /** Where the cell reads a direction. After a collision, the opposite one is there. */
  slot(direction: string | number): string;
  /** The link's entries in the lists of the plan. */
  mail(list: number): string;
  number(list: number): string;
  /** From the table of the step in which the link's populations left. */
  clock(index: string): string;
}

export type LinkDialect = Pick<Dialect, 'unlessZero' | 'opposite' | 'slot' | 'mail' | 'number'>;

type Species = WallPlan['species'][number];

/** Lines, of which those that are not needed are left out. */
function block(...lines: readonly (string | false)[]): string {
  return lines.filter(Boolean).join('\n');
}

function braced(...lines: readonly (string | false)[]): string {
  return `{\n${block(...lines)}\n}`;
}

export class WallFormula {
  private readonly plan: WallPlan;
  private readonly dialect: Dialect;
  /** The populations on the wall's side of the cell, and on the other. */
  private readonly wall: string;
  private readonly inner: string;
  private readonly keepsMass: boolean;

  constructor(plan: WallPlan, dialect: Dialect) {
    this.plan = plan;
    this.dialect = dialect;
    this.wall = dialect.slot('i');
    this.inner = dialect.slot(dialect.opposite('i'));
    this.keepsMass = plan.rest >= 0;
  }

  /**
   * A loop over the links from `first` up to `end`, for after their cells have collided or for before they next do. If
   * `last`, it leaves `sent` and `taken` as loads are read from them.
   */
  loop(pass: 'leave' | 'arrive'): string {
    const { real, index, word, shiftRight } = this.dialect;
    const { species, numbers, hasSeams } = this.plan;
    const followers = (pass === 'leave' ? numbers.length > 0 : hasSeams)
      ? species.filter(({ follows }) => follows)
      : [];
    const bodies = species.map((own, s) => {
      const body =
        own.scalar === undefined ? this[`${pass}Flow`]() : this.seam(own, pass) + this[`${pass}Scalar`](own, s);
      return s < species.length - 1 ? `if (i < ${own.first + own.count}) {\n${body}\n} else` : `{\n${body}\n}`;
    });
    return block(
      ...['taken', 'added', 'carried', ...followers.map(({ first }) => `own${first}`)].map(
        (name) => `${real(name)} = 0;`,
      ),
      followers.length > 0 && `${index('known')} = ${2 ** (32 - CELL_SHIFT)};`,
      `for (${index('link')} = first; link < end; link++) {`,
      `${index('word')} = ${word()};`,
      `${index('cell')} = word ${shiftRight} ${CELL_SHIFT};`,
      `${index('i')} = word & ${DIRECTION_MASK};`,
      `${index('kind')} = word & ${HELD + SEAM};`,
      followers.length > 0 &&
        `if (${pass === 'arrive' ? `kind == ${SEAM} && ` : ''}cell != known) {\nknown = cell;\n${this.readings(followers)}\n}`,
      numbers.length > 0 ? bodies.join(' ') : this.copy(pass),
      '}',
    );
  }

  /** The code for one link, if all are plain or all are the flow's. It has no branch but that on `last`. */
  static lone(plan: WallPlan, dialect: LinkDialect, pass: 'leave' | 'arrive'): string {
    const formula = new WallFormula(plan, dialect as Dialect);
    return plan.numbers.length > 0 ? formula[`${pass}Flow`]() : formula.copy(pass);
  }

  private copy(pass: 'leave' | 'arrive'): string {
    return pass === 'leave' ? `${this.mail('sent')} = ${this.wall};` : `${this.wall} = ${this.mail('sent')};`;
  }

  /** It only moves amounts within the cell, so that a face which reads the cell's sums afterwards finds them as they were. */
  private leaveFlow(): string {
    const { wall, inner } = this;
    const parts = [
      this.given('push', 0),
      ...this.ifThere('slope', (slope) => `- ${slope} * ${inner}`),
      ...this.ifThere('damping', (damping) => `+ ${damping} * (${inner} - taken)`),
    ];
    return block(
      `taken = ${wall};`,
      `added = ${parts.join(' ')};`,
      `${this.mail('sent')} = taken + added;`,
      `if (last) { ${this.mail('taken')} = taken; }`,
      this.keepsMass && `${wall} = taken + added;\n${this.rest(0)} -= added;`,
    );
  }

  /** What lies behind a link without a slope may be another wall, and so hold anything. */
  private arriveFlow(): string {
    const [sent, carries] = [this.mail('sent'), this.plan.numbers.includes('carried0')];
    const [gain = '0'] = this.ifThere('slope', (slope) => this.dialect.unlessZero(slope, `${slope} * ${this.inner}`));
    return block(
      `added = ${gain};`,
      carries && `carried = ${this.given('carried', 0)};`,
      `${this.wall} = ${sent} + added;`,
      `if (last) { ${sent} += added; }`,
      this.keepsMass && `${this.rest(0)} -= added${carries ? ' - carried' : ''};`,
    );
  }

  private leaveScalar({ first, follows, isHeld }: Species, s: number): string {
    const { wall, inner } = this;
    const { real, slot, opposite, weight } = this.dialect;
    const flow = (population: string): string => (follows ? ` - c * (${population} + ${weight(`i - ${first}`)})` : '');
    const parts = [
      ...this.ifThere('slope', (slope) => `- ${slope} * far`),
      ...this.ifThere('damping', (damping) => `+ ${damping} * (far + near)`),
    ];
    const held = block(
      follows === true && 'c = gain;\ngain = 0;',
      `${real('near')} = back${flow('taken')};`,
      `${real('far')} = ${inner}${flow(slot(`${opposite('i')} - ${first}`))};`,
      `gain += -2 * near ${parts.join(' ')};`,
    );
    const isMoved = follows === true && this.keepsMass;
    return braced(
      follows === true && `${real('c')} = own${first};`,
      `${real('back')} = ${wall};`,
      `${real('gain')} = ${this.given('push', s)};`,
      isHeld && `if (kind == ${HELD}) {\n${held}\n}`,
      follows === true && `${this.mail('kept')} = c;\n${isMoved ? 'back' : 'gain'} += c * added;`,
      isMoved && `${wall} = back;\n${this.rest(first)} -= c * added;`,
      `${this.mail('sent')} = back + gain;`,
      `if (last) { ${this.mail('taken')} = back; }`,
    );
  }

  private arriveScalar({ first, follows, isHeld }: Species): string {
    const { wall, inner, keepsMass } = this;
    const { real, slot, opposite, weight } = this.dialect;
    const [sent, c] = [this.mail('sent'), follows && this.mail('kept')];
    const far = c ? `${inner} - ${c} * (${slot(`${opposite('i')} - ${first}`)} + ${weight(`i - ${first}`)})` : inner;
    const isMoved = follows === true && keepsMass;
    return braced(
      `${real('gain')} = ${c && !isMoved ? `${c} * added` : 0};`,
      ...(isHeld ? this.ifThere('slope', (slope) => `if (${slope} != 0) { gain -= ${slope} * (${far}); }`) : []),
      `${wall} = ${sent} + gain${isMoved ? ` + ${c} * added` : ''};`,
      isMoved && `${this.rest(first)} -= ${c} * added;`,
      // What a moving wall carries from cell to cell has the value that it holds. Otherwise that is for the seams.
      isMoved && isHeld && `if (kind == ${HELD}) { ${this.rest(first)} += ${c} * carried; gain += ${c} * carried; }`,
      `if (last) { ${sent} += gain; }`,
    );
  }

  /** What comes before a scalar's code for its other links. */
  private seam({ first, follows }: Species, pass: 'leave' | 'arrive'): string {
    if (!follows || !this.plan.hasSeams) return '';
    const [conductance] = this.ifThere('conductance', (value) => `${pass === 'leave' ? '+' : '-'} ${value}`);
    const body = braced(
      `${this.dialect.real('moved')} = own${first} * (${this.given('push', 0)} ${conductance});`,
      `${this.wall} += moved;`,
      `${this.rest(first)} -= moved;`,
    );
    return `if (kind == ${SEAM}) ${body} else `;
  }

  private readings(followers: readonly Species[]): string {
    const total = ({ first, count }: Species): string =>
      range(count)
        .map((i) => this.dialect.slot(first + i))
        .join(' + ');
    return block(
      `${this.dialect.real('density')} = 1 + (${total(this.plan.species[0])});`,
      ...followers.map((own) => `own${own.first} = (${total(own)}) / density;`),
    );
  }

  private mail(name: string): string {
    return this.dialect.mail(this.plan.mail.indexOf(name));
  }

  private rest(first: number): string {
    return this.dialect.slot(first + this.plan.rest);
  }

  private ifThere(name: string, use: (value: string) => string): string[] {
    const list = this.plan.numbers.indexOf(name);
    return list < 0 ? [] : [use(this.dialect.number(list))];
  }

  /** A steady part and some products, whose parts in time the link's solid has for a species. */
  private given(name: string, species: number): string {
    const { products, species: all } = this.plan;
    const clock = (i: number): string =>
      this.dialect.clock(`${this.dialect.solid()} * ${all.length * products} + ${species * products + i - 1}`);
    const parts = range(products + 1).flatMap((i) =>
      this.ifThere(name + i, (value) => (i === 0 ? value : `${value} * ${clock(i)}`)),
    );
    return parts.join(' + ') || '0';
  }
}
