/** Gathers what a scheme's formulas want of the neighbours: each field once, and each derivative of it once. */
import { type Calculation, formatCalculation, namesIn } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import type { Axis } from '../../scheme/monomial.ts';
import type { Derivative, Field, System } from '../../scheme/scheme.ts';

const keyOf = (formula: Calculation): string => `${formatCalculation(formula)} ${namesIn(formula)}`;

export class Neighbourhood {
  private readonly fields = new Map<string, Field & { place: string }>();
  private readonly derivatives: (Omit<Derivative, 'field'> & { key: string })[] = [];

  /** `fresh` makes a symbol that nothing else has. */
  derivative(
    along: Axis | undefined,
    formula: Calculation,
    place: string,
    fresh: (stem: string) => string,
  ): Polynomial {
    const key = keyOf(formula);
    if (!this.fields.has(key)) {
      const text = formatCalculation(formula);
      const isFree =
        /^[a-z]\w*$/i.test(text) &&
        !/^field\d/.test(text) &&
        [...this.fields.values()].every(({ name }) => name !== text);
      this.fields.set(key, { name: isFree ? text : `field${this.fields.size + 1}`, formula, place });
    }
    let known = this.derivatives.find((other) => other.key === key && other.along === along);
    if (!known) {
      known = { key, along, symbol: fresh(`${along ? `d${along}` : 'laplacian'}_${this.fields.get(key)?.name}`) };
      this.derivatives.push(known);
    }
    return Polynomial.variable(known.symbol);
  }

  /** Says whether any derivative takes this field. */
  setWall(formula: Calculation, wall: Calculation): boolean {
    const field = this.fields.get(keyOf(formula));
    if (field) this.fields.set(keyOf(formula), { ...field, wall });
    return field !== undefined;
  }

  /** Those that are `used`, as a `let` that nothing needs must cost nothing. `places` hears where each field comes from. */
  finish(used: ReadonlySet<string>, places: Map<string, string>): Pick<System, 'fields' | 'derivatives'> {
    const derivatives = this.derivatives.filter(({ symbol }) => used.has(symbol));
    const keys = [...this.fields.keys()].filter((key) => derivatives.some((derivative) => derivative.key === key));
    const rank = ({ field, along }: Derivative): number => 4 * field + (along ? 'xyz'.indexOf(along) : 3);
    return {
      fields: keys.map((key, index) => {
        const { place, ...field } = this.fields.get(key) as Field & { place: string };
        places.set(`field${index}`, place);
        return field;
      }),
      derivatives: derivatives
        .map(({ key, ...rest }) => ({ ...rest, field: keys.indexOf(key) }))
        .sort((a, b) => rank(a) - rank(b)),
    };
  }

  /** What stands behind the symbol of a derivative. */
  formulaBehind(symbol: string): Calculation | undefined {
    const field = this.fields.get(this.derivatives.find((other) => other.symbol === symbol)?.key ?? '');
    return field && (field.wall ? { kind: '+', operands: [field.formula, field.wall] } : field.formula);
  }
}
