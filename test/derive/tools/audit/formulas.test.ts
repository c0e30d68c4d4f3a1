import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../common/errors.ts';
import { memo } from '../../../../common/memo.ts';
import { format } from '../../../../derive/algebra/format.ts';
import { builtinScheme } from '../../../../derive/frontend/builtin.ts';
import { definitionOf, formulasIn } from '../../../../derive/method/definition.ts';
import { transformSections } from '../../../../derive/method/moment-space.ts';
import { checkFormulas } from '../../../../derive/tools/audit/index.ts';
import { applyErrata, printedScheme, readPaper } from '../../../../derive/tools/audit/paper.ts';
import { basisSection } from '../../../../derive/tools/document/derivation.ts';

const schemeOf = memo((name) => builtinScheme(name));
const verdictOn = (text, name = 'd3q27') => checkFormulas(text, schemeOf(name))[0];
const notMatching = (text, scheme) => checkFormulas(text, scheme).filter(({ status }) => status !== 'match');

const paper = readPaper();
const corrected = (id) => {
  const formula = paper.formulas.find((one) => one.id === id);
  return `${formula.name} = ${applyErrata(formula, paper.errata)}`;
};

const G4 = 'omega4/12*(-eta_xy + rho*ux*uy + (sigma_x*uy + sigma_y*ux)/2)';

test.each([
  ['d1q3', {}],
  ['d2q9', { forcing: 'none' }],
  ['d2q9', { collision: 'srt' }],
  ['d2q25', { collision: 'raw' }],
  ['d3q15', { forcing: 'dealiased-printed' }],
  ['d3q19', { collision: 'trt' }],
  ['d3q19', { collision: 'cumulant' }],
  ['d3q27', { attractor: 'factorized-full', forcing: 'maxwellian' }],
  ['d3q39', {}],
])('all that is derived for %s %j matches when it is fed back', (name, options) => {
  const scheme = builtinScheme(name, options);
  const sections = [basisSection(scheme), ...definitionOf(scheme)];
  const formulas = [...formulasIn(sections), ...formulasIn(transformSections(scheme))];
  expect(notMatching(formulas.map(([name, value]) => `${name} = ${format(value)}`).join('\n'), scheme)).toEqual([]);
});

test.each(['D3Q27', 'D3Q15'])("the paper's corrected %s formulas match as a user's file", (lattice) => {
  const text = paper.formulas.flatMap(({ id }) => (id.startsWith(lattice) ? corrected(id) : [])).join('\n');
  expect(notMatching(text, printedScheme(lattice))).toEqual([]);
});

test('no single typo of a sign, an axis or a digit in the cascade passes', () => {
  const typos = { '+': '-', '-': '+', ux: 'uy', uy: 'uz', uz: 'ux', '2*': '3*' };
  const lines = ['g9', 'g13', 'g14', 'ms10', 'S7', 'post7'].flatMap((name) => {
    const line = corrected(`D3Q15.${name}`);
    return [...line.matchAll(/[-+]|\bu[xyz]|\b2\*/g)].map(
      ({ 0: piece, index }) => line.slice(0, index) + typos[piece] + line.slice(index + piece.length),
    );
  });
  const verdicts = checkFormulas(lines.join('\n'), printedScheme('D3Q15'));
  expect(verdicts.length).toBe(137);
  expect(verdicts.filter(({ status }) => status !== 'mismatch')).toEqual([]);
});

test.each([
  ['powers and decimals', 'sigma_xyy = Fx*uy**2 + 2.0*Fy*ux*uy'],
  ['a semicolon and comments', `# shear\ng4 = ${G4}; // done\n/* g5 = 1 */`],
  ['several lines', 'g4 =\n  omega4/12*(-eta_xy # the moment\n\n  + rho*ux*uy \\\n + 0.5*(Fx*uy + &\n Fy*ux))'],
  ['CRLF and a byte-order mark', `\uFEFF# shear\r\ng4 = ${G4}\r\n`],
  ['a Unicode minus, dot and space', 'kpost_xx\u00a0= eta_xx + Kg_xx − rho·ux^2 − Fx·ux'],
  ['C', 'const float ms7 = 2.0f*(Fx*ux - Fy*uy); float Kg_xy = 12.f*g[4];'],
  ['points with no digits after them', 'Kg_xy = 24./2.*g4*2.**2/4.'],
  ['Fortran', 'ms7 = 2.0d0*(Fx*ux - Fy*uy)'],
  [
    'lists',
    'A16 = {25, 24, 22, 19}\nB16 = 20, 21, 23, 26\nB7 = []\nKrow0 = 1&0&0&0&0&0&0&0&0&−2 0 0 0 0 0 0 0 4 0 0 0 0 0 0 0 0 -8',
  ],
])('it takes %s', (_, text) => expect(notMatching(text, schemeOf('d3q27'))).toEqual([]));

test.each([
  ['d3q27', 'g4 = omega4/12*(-eta_xy + eta_0*ux*uy + (Fx*uy + ms2*ux)/2)'],
  ['d3q27', 'g4 = omega4/12*(rho*ux*uy - m_xy - sigma_xy/2)'],
  ['d3q27', 'g4 = -omega4*kappa4/12'],
  ['d3q27', 'post0 = f0 - 2*g9 + 4*g17 - 8*g26 + (ms17 - ms9)/9 - ms26/27'],
  ['d3q27', 'Kg_x = 18*g1'],
  ['d3q27', 'kpost_xy = (1 - omega4)*kappa4'],
  ['d3q15', 'K10 = 5*x*(y^2 + z^2) - 8*x'],
  ['d3q15', corrected('D3Q15.g10').replace('eta_xyy', 'eta_xzz')],
  ['d3q15', 'sigma_xzz = sigma_xyy'],
])('on %s, the identities of the scheme make this right: %s', (name, text) =>
  expect(verdictOn(text, name)).toMatchObject({ status: 'match', residual: '0' }),
);

test.each([
  ['g4 = g4', 'd3q27'],
  [`g4 = ${G4.replace('omega4', 'omega5')}`, 'd3q27'],
  ['post0 = f0 + 2*g0 - 2*g9 + 32*g14 + S0', 'd3q15'],
  ['post0 = f0 + g1 - 2*g9 + 32*g14 + S0', 'd3q15'],
  ['Kg_xzz = Kg_xyy', 'd3q27'],
  ['K4 = x/y', 'd3q27'],
  ['A16 = [19, 22, 24, 25, 25]', 'd3q27'],
])('%s is a mismatch on %s', (text, name) => expect(verdictOn(text, name).status).toBe('mismatch'));

describe('a mismatch', () => {
  test.each([
    ['d3q27', 'g4 = omega4/12*(-eta_xy + rho*ux*uy + Fx*uy/2 + Fy*ux)', '(1/12)*omega4*Fy*ux', '(1/24)*omega4*Fy*ux'],
    ['d3q27', 'kpost_xx = eta_xx + Kg_xx - rho*ux^2 + sigma_x*ux', 'ux*sigma_x', '-ux*sigma_x'],
    [
      'd3q15',
      corrected('D3Q15.g10').replace('-eta_xyy', 'eta_xzz'),
      '(1/16)*omega10*eta_xzz',
      '-(1/16)*omega10*eta_xzz',
    ],
    ['d3q15', 'A4 = [7, 10, 11, 13]', 'f13', 'f14'],
    ['d3q15', 'Krow0 = [1, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 32]', '2*K9', '-2*K9'],
  ])("points at the wrong term in the user's own names: %s %s", (name, text, written, derived) => {
    const verdict = verdictOn(text, name);
    expect(verdict).toMatchObject({ status: 'mismatch', differences: [{ written, derived }] });
    expect(verdictOn(`${verdict.id} = ${verdict.corrected}`, name).status).toBe('match');
  });

  test('names the option under which the formula is right', () => {
    expect(verdictOn(corrected('D3Q27.g17'))).toMatchObject({
      status: 'mismatch',
      notes: ['It is right under --attractor factorized-printed.'],
    });
    expect(verdictOn(corrected('D3Q15.ms10'), 'd3q15').notes).toEqual([
      'It is right under --forcing dealiased-printed.',
    ]);
    expect(verdictOn(corrected('D3Q27.g26').replace('kpost_zz', 'kpost_zz/rho^2')).status).toBe('match');
  });

  test.each(['g16', 'g17', 'g19', 'g23', 'g25', 'kpost_zz'])("says that the misprint of %s is the paper's", (name) => {
    const { printed } = paper.formulas.find(({ id }) => id === `D3Q27.${name}`);
    const { status, notes } = verdictOn(`${name} = ${printed}`);
    expect(status).toBe('mismatch');
    expect(notes.at(-1)).toMatch(/in the paper's manuscript too/);
  });

  test('in a force term is not excused by --forcing none', () => {
    expect(verdictOn(`g4 = ${G4.replace('sigma_y*ux', 'sigma_y*uz')}`).notes).toEqual([]);
    expect(verdictOn('g4 = omega4/12*(rho*ux*uy - eta_xy)').notes).toEqual(['It is right under --forcing none.']);
  });

  test('does not spread to the next line', () => {
    const verdicts = checkFormulas('g4 = 0\n\nKg_xy = 12*g4\ng4 = Kg_xy', schemeOf('d3q27'));
    expect(verdicts.map(({ line, status }) => `${line} ${status}`)).toEqual(['1 mismatch', '3 match', '4 mismatch']);
  });
});

test.each([
  ['0.333333', 'rounded'],
  ['.333', 'rounded'],
  ['3.33333e-1', 'rounded'],
  ['0.33333333333333331', 'rounded'],
  ['0.333333343f', 'rounded'],
  ['(1 - 0.666667)', 'rounded'],
  ['(1 - 0.666666)', 'rounded'],
  ['0.333433', 'mismatch'],
  ['0.333334', 'mismatch'],
  ['0.333000', 'mismatch'],
  ['0.3', 'mismatch'],
  ['333333/1000000', 'mismatch'],
  ['0.333333*ux', 'mismatch'],
])('%s for 1/3 is %s', (third, status) => {
  expect(verdictOn(`S0 = ${third}*(3*ms0 - 5*ms9 + ms14)/15`, 'd3q15').status).toBe(status);
});

test('rounding does not hide a misprint, and is found through identities', () => {
  expect(verdictOn('g4 = 0.083333*omega4*(-eta_xy + rho*ux*uy + 0.5*(Fx*uy + Fy*ux))')).toMatchObject({
    status: 'rounded',
    notes: ['It is right but for the rounding of 0.083333.'],
  });
  expect(verdictOn('g4 = 0.083333*omega4*(-eta_xy + rho*ux*uy + 0.5*(Fx*uy - Fy*ux))').status).toBe('mismatch');
  expect(verdictOn('S0 = 0.0370*ms0 - 0.111*ms9 + 0.111*ms17 - 0.0370*ms26').status).toBe('rounded');
});

test.each([
  ['ms4 = Fx*uy\n  + Fy*vx', /^line 2, column 8: unknown name "vx"; did you mean "ux"\?/],
  ['\n\nms4 = Fx*u_y', /^line 3, column 10: .*did you mean "uy"/],
  ['g4 = eta_yx', /did you mean "eta_xy"/],
  ['g4 = constructor', /the names are like .*omega26/],
  ['  sigma_yx = 1', /^line 1, column 3: .*did you mean "sigma_xy"/],
  ['D3Q27.G16 = 1', /did you mean "g16"/],
  ['g27 = 1', /d3q27 has no such formula/],
  ['Fx = 1', /an input/],
  ['ms4 = (Fx*uy + Fy*ux))', /^line 1, column 22: this "\)" closes nothing/],
  ['ms4 = Fx*uy +\n# later\n', /^line 1, column 14: a number, a name or/],
  ['ms4 = Fx*uy\nFy*ux', /^line 2, column 1: an operator is missing/],
  ['ms4 = 0,5*Fx', /^line 1, column 8: .*decimal comma/],
  ['ms4 = Fx*uy;\n + Fy*ux', /^line 2, column 2: expected "name = expression"/],
  ['my kernel\nms4 = 1', /^line 1, column 1: expected "name = expression"/],
  ['ms4 =', /empty/],
  ['# nothing', /no formulas/],
  ['ms4 = sqrt(ux)', /is a call/],
  ['ms4 = 1/(ux + uy)', /divides by a sum/],
  ['Krow0 = [1, 0]', /27 entries, not 2/],
  ['A4 = [7, x]', /^line 1, column 10: "x" is not a number/],
  ['A4 = [-7]', /not the index/],
  ['g4 = (ux + uy + uz + rho + Fx + Fy + Fz)^60', /too large to expand/],
  ['g4 = 9^9^9^9', /too large/],
  ['g4 = 1e999999999', /at most 400 digits/],
  [`g4 = ${'('.repeat(5000)}1${')'.repeat(5000)}`, /nest more than/],
  ['a = b + 1\nb = a\ng4 = a', /^line 1, column 1: a is used before it has a value/],
  [`g4 = ${G4}\ng27 = 1`, /^line 2, column 1: g27: d3q27 has no such formula/],
  ['# names: a=b=c\ng4 = 0', /^names: expected yours=ours/],
  ['g4 = w(3)*ux', /unknown name "w\(3\)"/],
  ['g4 = 0\n'.repeat(2001), /at most 2000/],
])('bad input %# is refused', (text, message) => {
  expect(() => verdictOn(text)).toThrow(InputError);
  expect(() => verdictOn(text)).toThrow(message);
});

test('the corrected formulas on the page of errata are right', () => {
  const [, text] = /```text\n([^`]*)```/.exec(readFileSync('docs/errata.md', 'utf8'));
  expect(checkFormulas(text, printedScheme('D3Q27')).map(({ status }) => status)).toEqual(Array(7).fill('match'));
});
