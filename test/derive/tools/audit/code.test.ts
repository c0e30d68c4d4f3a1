// Formulas as they stand in a solver.
import { describe, expect, test } from 'vitest';
import { checkFormulas, verify } from '../../../../derive/tools/audit/index.ts';
import { schemeOf, schemeWith } from '../../support.ts';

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

const G3 = 'omega3/4*(-eta_xy + rho*ux*uy + (Fx*uy + Fy*ux)/2)';

describe('nothing is passed over in silence', () => {
  const reasons = (text, names) => verify(`ms1 = Fx\n${text}`, schemeOf('d2q9'), { names }).unjudged;

  test.for([{ V: '-g3' }, { 'V*': '-g*' }, { 'V*': '2*g*/(-2)' }])(
    'a name that stands for a formula is judged: %j',
    (names) => {
      const target = 'V' in names ? 'V' : 'V3';
      expect(summary(`${target} = -${G3}`, { names })).toEqual(['g3 match']);
      const [wrong] = check(`${target} = -${G3.replace('rho', '7*rho')}`, { names });
      expect(wrong).toMatchObject({ status: 'mismatch', residual: '-(3/2)*omega3*rho*ux*uy' });
      expect(summary(`${target} = ${wrong.corrected}`, { names })).toEqual(['g3 match']);
    },
  );

  test('so is one that stands for several of ours', () => {
    const names = { jx: 'rho*ux', N: 'm_xx - m_yy' };
    const text = 'jx = f1 - f2 + f5 - f6 + f7 - f8 + Fx/2\nN = f1 + f2 - f3 + f4';
    expect(summary(text, { names })).toEqual(['rho*ux match', 'm_xx - m_yy mismatch']);
    expect(() => check('V = 0', { names: { V: '-g33' } })).toThrow(/unknown name "g33"/);
  });

  test('and a population that is set from the collision', () => {
    expect(summary('old = f[0]\nf[0] = old - 4*g5 + 3*g8 + S0')).toEqual(['post0 mismatch']);
  });

  test.for([
    ['jx = momentum[i]', { jx: 'rho*ux' }, /unknown name "momentum\[i\]"/],
    ['half = 0.4', { half: '1/2' }, /taken to be 1\/2/],
    ['f[0] = 4*rho/9', {}, /call it post0/],
    ['return rho*ux*uy - eta_xy', {}, /no name/],
    ['k3 = 1', {}, /no formula uses it/],
  ])('%s has a reason', ([text, names, reason]) => {
    expect(reasons(text, names)).toMatchObject([{ line: 2, reason: expect.stringMatching(reason) }]);
  });
});

describe('the sign or scale of a basis vector', () => {
  test.for([
    [`g3 = -${G3}`, /its sign, as if the basis vector K3 had the other sign.*"scale: \{3: -1\}"/],
    [`g3 = -0.3*${G3.slice(9)}`, /its sign/],
    [`g3 = ${G3}/3`, /a factor of 1\/3, as if the basis vector K3 were scaled by 3\./],
    [`g3 = 0.0833333*omega3*${G3.slice(9)}`, /were scaled by 3\./],
    ['K5 = x^2 + y^2 - 4/3', /K5 were scaled by 1\/3/],
    ['ms4 = 2*(Fy*uy - Fx*ux)', /K4 had the other sign/],
    ['sigma_xx = Fx*ux', /^It is right but for a factor of 1\/2\.$/],
  ])('%s', ([text, note]) => {
    expect(check(text)).toMatchObject([
      { status: 'mismatch', notes: expect.arrayContaining([expect.stringMatching(note)]) },
    ]);
  });

  test('explains the formulas that use it, and the key that it names makes them right', () => {
    const text = `Kg_xy = -8*g3\ng3 = -${G3}/2\nms3 = -2*(Fx*uy + Fy*ux)`;
    expect(check(text)[0].notes).toEqual(['It is right with the sign or scale that this file gives g3.']);
    expect(check(text)[1].notes[0]).toContain('"scale: {3: -2}"');
    expect(checkFormulas(text, schemeWith('d2q9; scale: {3: -2}')).map(({ status }) => status)).toEqual(
      Array(3).fill('match'),
    );
  });

  test('is shown at the rate that is built in', () => {
    expect(check(`g3 = -${G3.slice(9)}/4`)).toMatchObject([
      { status: 'mismatch', rate: 1, differences: { length: 1 } },
    ]);
  });

  test('is no excuse for a typo', () => {
    expect(check('post0 = f0 + 4*g5 + 4*g8 + S0')[0].notes).toEqual([]);
    expect(check(`g3 = -${G3.replace('rho', '2*rho')}`)[0].notes).toEqual([]);
  });
});

test.for([
  ['g3 = -omega3*(kappa3 + rho*ux*uy)/4', '-(1/4)*omega3*rho*ux*uy'],
  ['g3 = omega3/4*(rho*ux*uy - m_xy - sigma_xy)', '-(1/8)*omega3*sigma_xy'],
  ['g3 = omega3/4*(ux*(f3 - f4 + f5 + f6 - f7 - f8) - f5 + f6 + f7 + f8 - Fx*uy/2)', '(1/2)*omega3*f8'],
  ['kappa4 = m_xx - m_yy - rho*(ux^2 - uy^2) + Fx*ux + Fy*uy', '2*Fy*uy'],
  [
    'kappa8 = m_xxyy - 2*(ux*m_xyy + uy*m_xxy) + ux^2*m_yy + uy^2*m_xx + 4*ux*uy*m_xy - 2*rho*ux^2*uy^2 + ux*uy*(Fx*uy + Fy*ux)',
    'rho*ux^2*uy^2',
  ],
  ['K6 = 3*x*(x^2 + y^2) - 4*x', 'x'],
])('the residual of %s has one term', ([text, residual]) => {
  const [verdict] = check(text);
  expect(verdict.residual).toBe(residual);
  expect(summary(`${verdict.id} = ${verdict.corrected}`)).toEqual([`${verdict.id} match`]);
});

test.for([
  '__attribute__((always_inline, target("avx2")))\nstatic inline void collide(real *f)\n{\nms1 = Fx; }',
  'template <typename T = double>\n[[nodiscard]] __global__ void __launch_bounds__(256, 2)\nrun(T *f,\n  T omega = 1.0) const noexcept {\nms1 = Fx;\n}',
  'void collide(real *f) {\nfor (int i = 0; i < n; i++) {\nconst real __attribute__((aligned(8))) ms1 = Fx;\n} }',
  '@numba.njit(fastmath=True,\n  cache=True)\n@staticmethod\ndef collide(f,\n  omega=1.0) -> None:\n  ms1 = Fx',
  '@compute @workgroup_size(64)\nfn main(@builtin(global_invocation_id) id: vec3u) {\nlet ms1 = Fx;\n}',
  '#[inline(always)]\npub fn collide(f: &mut [f64]) -> f64 {\nlet ms1 = Fx;\n}',
  'attributes(device) pure subroutine collide(f, &\n  omega)\nms1 = Fx\nend subroutine',
])('a function may have attributes: %#', (text) => {
  expect(verify(text, schemeOf('d2q9'))).toMatchObject({ formulas: [{ id: 'ms1', status: 'match' }], unjudged: [] });
});

test.for([
  'm_xy = f[pp] - f[mp] - KS.f[pm] + f[i][mm]',
  'm_xy = f[NE] - f[DIR_NW] - f(SE,i,j) + f[Dir::SW]',
  'enum { rest, a = 5, b, c };\n#define d 8\nconst int XY = 3;\nm_xy = f[a] - f(b) - f[c] + f[d] + 0*g[XY]',
  '// names: pp=6, top=5\nm_xy = f[top] - f[pp] - f[7] + f[8]',
])('an index may have a name: %#', (text) => {
  expect(verify(text, schemeOf('d2q9'))).toMatchObject({ formulas: [{ id: 'm_xy', status: 'match' }], unjudged: [] });
  expect(summary('f[pz] += g1 + g4 - g5 - 2*g6 - 2*g8 + S[pz]\nf[mz] += S[mz]')).toEqual([
    'post1 match',
    'post2 mismatch',
  ]);
});

test('a part of a file is chosen by its lines', () => {
  expect(check('any code at all\nms1 = Fx\nms2 = Fx', { lines: [2, 2] })).toMatchObject([{ id: 'ms1', line: 2 }]);
});
