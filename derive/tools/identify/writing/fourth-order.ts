/** Recognises the parameters by which Geier, Pasquali and Schönherr (2017) give cumulants a diffusion of fourth order. */
import { REAL } from '../../../algebra/arithmetic.ts';
import { calculate } from '../../../algebra/calculation.ts';
import { format } from '../../../algebra/format.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { momentOf } from '../../../scheme/monomial.ts';
import { methodOf } from '../../../scheme/options.ts';
import { parsed } from '../cells/equilibria.ts';
import { type Design, mainRate } from './design.ts';
import type { Wording } from './wording.ts';

/** In the rates w1 of shear and w2 of bulk. */
const RATES: Readonly<Record<string, string>> = {
  w3: '8*(w1 - 2)*(w2*(3*w1 - 1) - 5*w1)/(8*(5 - 2*w1)*w1 + w2*(8 + w1*(9*w1 - 26)))',
  w4: '8*(w1 - 2)*(w1 + w2*(3*w1 - 7))/(w2*(56 - 42*w1 + 9*w1^2) - 8*w1)',
  w5:
    '24*(w1 - 2)*(4*w1^2 + w1*w2*(18 - 13*w1) + w2^2*(2 + w1*(6*w1 - 11)))' +
    '/(16*w1^2*(w1 - 6) - 2*w1*w2*(216 + 5*w1*(9*w1 - 46)) + w2^2*(w1*(3*w1 - 10)*(15*w1 - 28) - 48))',
};

/** What the fourth cumulants relax towards. */
const TARGETS: Readonly<Record<string, string>> = {
  d: '(w1 - w2)*(w2*(2 + 3*w1) - 8*w1)',
  A: '(4*w1^2 + 2*w1*w2*(w1 - 6) + w2^2*(w1*(10 - 3*w1) - 4))/d',
  B: '(4*w1*w2*(9*w1 - 16) - 4*w1^2 - 2*w2^2*(2 + 9*w1*(w1 - 2)))/(3*d)',
  Dx: '-w1/2*(2*c_xx - c_yy - c_zz) - w2/2*(c_xx + c_yy + c_zz - rho)',
  Dy: 'Dx + 3/2*w1*(c_xx - c_yy)',
  Dz: 'Dx + 3/2*w1*(c_xx - c_zz)',
  normal: '-2/3*(1/w1 - 1/2)*A',
  skew: '(1 - w1/2)*B',
};

function targetOf(monomial: string): Polynomial {
  const [squared, single] = [2, 1].map((power) =>
    [...'xyz'].filter((axis) => monomial.split(axis).length === power + 1),
  );
  return single.length > 0
    ? Polynomial.variable('skew').times(Polynomial.variable(`c_${single.join('')}`))
    : Polynomial.variable('normal').times(Polynomial.sum(squared.map((axis) => Polynomial.variable(`D${axis}`))));
}

/** With their attractors and without, if the third cumulants have their rates. */
export function fourthOrderWordings({ candidate: { scheme }, rates, terms, precision }: Design): Wording[] {
  const { moments, velocities } = scheme;
  if (!methodOf(scheme).cumulants || velocities.length !== 27) return [];
  const given = {
    w1: mainRate(scheme, rates),
    w2: rates[moments.findIndex(({ role, order }) => role === 'other' && order === 2)],
  };
  const nameOf = (rate: number): string | undefined =>
    Object.keys(RATES).find(
      (name) =>
        Math.abs(calculate(parsed(RATES[name]), REAL, (w) => given[w as keyof typeof given]) - rate) <
        1e-9 + 1e4 * precision,
    );
  const names = moments.map(({ order }, index) => (order === 3 ? nameOf(rates[index]) : ''));
  if (names.includes(undefined) || new Set(names).size < 4) return [];
  const plain = { let: { w1: 'omega', w2: 'rate_bulk', ...RATES }, rates: names };
  const attractors = moments.map(({ polynomial, order }) =>
    order === 4 ? format(momentOf(polynomial, targetOf)) : undefined,
  );
  const hasTargets = moments.some(({ order }, index) => order === 4 && terms[index].length > 0);
  return hasTargets ? [{ ...plain, let: { ...plain.let, ...TARGETS }, attractors }, plain] : [plain];
}
