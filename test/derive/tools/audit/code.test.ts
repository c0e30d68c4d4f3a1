// Formulas as they stand in a solver.
import { describe, expect, test } from 'vitest';
import { checkFormulas } from '../../../../derive/tools/audit/index.ts';
import { schemeOf } from '../../support.ts';

const check = (text, options) => checkFormulas(text, schemeOf('d2q9'), options);
const summary = (text, options) => check(text, options).map(({ id, status }) => `${id} ${status}`);

const SOURCES = {
  'C++': `template <class dreal>
    __device__ void collide(Cell &KS) {
      const int idx = blockIdx.x * (n < 2 ? 1 : 2);
      dreal half, twice;
      const dreal ux = KS.u.x, uy = KS.u[1], rho = density[idx],
                  xy = ux * uy;
      half = (dreal) 1. / static_cast<dreal>(2); twice = dreal(2.0f);
      static const std::float64_t sigma_xyy = KS.force.x * std::pow(uy, 2) + twice * p->Fy * xy;
      g[3] = -eta_xy + rho * xy;
      g[3] += half * (Fx * uy + Fy * ux);
      g[3] *= omega[3] / Prec(4.0);
    }`,
  Fortran: `subroutine collide(f)
      implicit none
      real(kind=8), intent(inout) :: f(0:8)
      real(kind=8), parameter :: half = 5d-1, two = real(2, wp) ! constants
      sigma_xyy = force(1)*u(2,i,j)**2 + two*cell%Fy*u(1,i,j)*uy
      g(3) = omega(3)/dble(4)*(-eta_xy + rho(i,j)*ux*uy &
         & + 0.5_wp*Fx*uy + half*Fy*ux)
    end subroutine`,
  Python: `def collide(self):
      to: float = self.ux * uy
      sigma_xyy = Fx * np.power(uy, 2) + 2 * Fy * to
      to = rho * to
      g3 = self.omega3 / 4 * (to - eta_xy + end)
      end = (Fx * uy + Fy * ux) / 2
      return g3`,
};

test.for(Object.keys(SOURCES))('%s is read, and a typo in it is found', (language) => {
  expect(summary(SOURCES[language])).toEqual(['sigma_xyy match', 'g3 match']);
  expect(summary(SOURCES[language].replace(/\+ (twice|two|2)/, '- $1'))).toEqual(['sigma_xyy mismatch', 'g3 match']);
});

test('a population that is changed in place is the one after the collision', () => {
  expect(summary('f0 = src[i + n]\nf[0] += -4*g5 + 4*g8 + S0\nf[0] = f[0] + S0')).toEqual([
    'post0 match',
    'post0 mismatch',
  ]);
});

describe("the user's names", () => {
  const text = 'tau = 3*nu + 0.5\nk3 = (KS.rho*vel.x*vel.y - M[4] + n1o2*(gx*vel.y + Fy*vel.x))/(4*tau)';
  const names = { 'vel.*': 'u*', 'k*': 'g*', 'M[4]': 'eta_xy', n1o2: '1/2', gx: 'Fx', tau: '1/omega' };

  test('are given as an option, or in the file', () => {
    expect(check(text, { names })).toMatchObject([{ id: 'g3', line: 2, status: 'match', rate: 'omega' }]);
    const list = Object.entries(names).map((pair) => pair.join(' = '));
    expect(summary(`// names: ${list.join(', ')}\n${text}`)).toEqual(['g3 match']);
  });

  test('are all reported at once if they are unknown', () => {
    const reported =
      /^line 1, column 9: unknown name "nu".*\n.*"vel.x".*\n.*"vel.y".*\n.*"M\[4\]".*\n.*"n1o2".*\n.*"gx".*\n.*--name/;
    expect(() => check(text, { names: { k3: 'g3' } })).toThrow(reported);
  });

  test('are listed if nothing uses them', () => {
    const unused = [];
    check('a = 1\nb = 2\nms1 = a*Fx', { onUnused: (targets) => unused.push(...targets) });
    expect(unused).toEqual(['b']);
  });
});

describe('a rate that is built in', () => {
  const bracket = '(-eta_xy + rho*ux*uy + (Fx*uy + Fy*ux)/2)';

  test.for([
    [`${bracket}/4`, 'match', 1],
    [`0.3*${bracket}`, 'match', 1.2],
    ['-kappa3/8', 'match', 0.5],
    [`0.333333*${bracket}*3/4`, 'rounded', 1],
  ])('%s is a %s at %s', ([text, status, rate]) => {
    const [verdict] = check(`g3 = ${text}`);
    expect(verdict).toMatchObject({ status, rate });
    expect(verdict.notes[0]).toBe(`It is right at the rate omega3 = ${rate}.`);
  });

  test('hides no typo, and must be a rate', () => {
    expect(check(`g3 = ${bracket.replace('+ rho', '- rho')}/4`)).toMatchObject([
      { status: 'mismatch', rate: 1, differences: [{ written: '-(1/4)*rho*ux*uy', derived: '(1/4)*rho*ux*uy' }] },
    ]);
    expect(summary(`g3 = ${bracket}\ng3 = -${bracket}/4\ng3 = omega/2*${bracket}`)).toEqual(
      Array(3).fill('g3 mismatch'),
    );
  });
});

test('decimals are shown as they were typed, even from a temporary', () => {
  expect(check('c = 2.10\nsigma_xx = c*Fx*ux')).toMatchObject([
    { residual: '-2*Fx*ux + 2.10*Fx*ux', differences: [{ written: '2.10*Fx*ux', derived: '2*Fx*ux' }] },
  ]);
  expect(summary('third = 0.333333f\nsigma_xx = 6*third*Fx*ux')).toEqual(['sigma_xx rounded']);
});

test('a temporary may be called x', () => expect(summary('x = Fx*ux\nsigma_xx = 2*x')).toEqual(['sigma_xx match']));

test('a long chain of temporaries', () => {
  const chain = Array.from({ length: 1500 }, (_, k) => `t${k + 1} = t${k} + Fx`);
  expect(summary(['t0 = 0', ...chain, 'ms1 = t1500/1500'].join('\n'))).toEqual(['ms1 match']);
});
