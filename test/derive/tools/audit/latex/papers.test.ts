// LaTeX as papers are written.
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../../common/errors.ts';
import { checkFormulas, languageOf, parseNames } from '../../../../../derive/tools/audit/index.ts';
import { schemeOf } from '../../../support.ts';
import { check, summary, tex } from './support.ts';

const SIGMA = tex`\hat\sigma'_{xyy}`;
const RIGHT = tex`F_x u_y^2 + 2 F_y u_x u_y`;

describe('an equation is read, and a typo in it is found', () => {
  test.for([
    tex`\begin{equation}${SIGMA} = ${RIGHT}.\end{equation}`,
    tex`\[ ${SIGMA} := ${RIGHT} \]`,
    tex`$$${SIGMA} = F_x u_y^2$$ $$+ 2 F_y u_x u_y \eqno(3)$$`,
    tex`\begin{align}\text{Source:}\quad & ${SIGMA} = ${RIGHT} \qquad (3a) \\ & \vdots\end{align}`,
    tex`$$${SIGMA} \equiv ${RIGHT} \text{,}$$`,
    tex`Then $${SIGMA} = ${RIGHT}$, at a price of 5\% or \$1.`,
    `${SIGMA} = F_x u_y^2\n + 2 F_y u_x u_y`,
    tex`\begin{eqnarray}\widehat{\sigma}_{xyy}^{'}&=&\left[F_xu_y^2\right.\nonumber\\&&\left.+ 2 F_yu_xu_y\right],\end{eqnarray}`,
    tex`\begin{align*}\hat{\sigma}^\prime_{xy^2} ={}& F_x {u_y}^2 + \\[2pt] &{} + 2 F_y \times \\ &\quad\times u_x\,u_y\end{align*}`,
    tex`\begin{multline}${SIGMA} = F_x u_y^2 \\ + 2 F_y u_x u_y \\ - F_x + F_x = ${RIGHT}\end{multline}`,
    tex`\begin{equation}\begin{split}${SIGMA} &= \Bigl(F_x u_y \\ &\qquad + 2 F_y u_x\Bigr) u_y\end{split}\end{equation}`,
    tex`\begin{alignat}{2}{\hat\sigma}'_{yxy} &= \dfrac{2F_x u_y^2}2 && + 2 \tfrac12 {4 F_y u_x u_y \over 2}\end{alignat}`,
    tex`\[\boxed{${SIGMA} = \underbrace{F_x u_y^2}_{\text{a b}} % + 1
       \textcolor{red}{+ 2 F_y} u_x(\mathbf{x}, t) \cdot u_y \phantom{+1}}\]`,
    tex`\[\hat{σ}′_{xyy} = 0.5 \cdot 2 F_x u_y^2 + 2 F_y u_x u_y − 0{,}0 ρ\]`,
    tex`\newcommand{\be}{\begin{equation}}\def\ee{\end{equation}}\newcommand\raw[2][\sigma]{\hat{#1}'_{#2}}
      \be \raw{xyy} = ${RIGHT} \ee`,
    tex`\def\bal#1\eal{\begin{align}#1\end{align}}\let\old\sigma\renewcommand{\sigma}{\hat\old'}
      \newcommand{\uy}{\ensuremath{u_y}}\bal \sigma_{xyy} &= F_x \frac\uy1 \uy + 2 F_y u_x \uy \eal`,
    tex`\newenvironment{formula}{\begin{gather}}{\end{gather}}\DeclarePairedDelimiter\br{(}{)}
      \begin{formula}${SIGMA} = u_y\br*{F_x u_y + 2 F_y u_x}\end{formula}`,
    tex`\iffalse \[${SIGMA} = 0\] \fi \begin{comment}\[${SIGMA} = 0\]\end{comment} \verb|$| \[${SIGMA} = ${RIGHT}\]
      \end{document} \[${SIGMA} = 0\]`,
  ])('%s', (text) => {
    expect(summary(text, { language: undefined })).toEqual(['sigma_xyy match']);
    expect(summary(text.replace('+ 2 ', '+ 3 '))).toEqual(['sigma_xyy mismatch']);
  });
});

test.for([
  tex`\begin{align} A &= 2F_xu_x, & B &= 2F_yu_y \end{align}`,
  tex`\begin{align} A &= 2F_xu_x \\ -B &= -2F_yu_y \end{align}`,
  tex`\begin{gather} A = 2F_xu_x \\ -B = -2F_yu_y \end{gather}`,
  tex`\[ A = 2F_xu_x \quad\text{and}\quad B = 2F_yu_y \]`,
  tex`\begin{eqnarray} && A = 2F_xu_x \\ && -B = -2F_yu_y \end{eqnarray}`,
  tex`\begin{align} A &= 2F_xu_x && \text{(first)} \\ B &= 2F_yu_y & \text{second} \end{align}`,
  tex`\[ A = 2F_xu_x \] \[ -B = -2F_yu_y \]`,
  tex`\[ A = 2F_xu_x ~~~ B = 2F_yu_y \]`,
  tex`\[ A = 2F_xu_x; B = 2F_yu_y \]`,
  tex`\[ \left\{ \begin{array}{lcl} A &=& 2F_xu_x \\ B &=& F_yu_y + F_yu_y \\ &=& 2F_yu_y \end{array} \right. \]`,
])('%s has two equations', (text) => {
  expect(summary(text, { names: { A: 'sigma_xx', B: 'sigma_yy' } })).toEqual(['sigma_xx match', 'sigma_yy match']);
});

const BARRED = tex`\documentclass{article}
\begin{document}
\begin{eqnarray}
\ket{K_5} &=& 3\ket{e_{\alpha x}^2 + e_{\alpha y}^2} - 4\ket{\rho}, \nonumber\\
\ket{K_3} &=& (0,0,0,0,0,1,-1,-1,1)^\dagger, \label{eq:basis}\\
\widehat{\overline{\kappa}}_{xy}^{'} &=& \braket{\overline{f}_{\alpha}|e_{\alpha x}e_{\alpha y}}
  = \left(\sum_{\alpha}^{A_3} - \sum_{\alpha}^{B_3}\right) \otimes \overline{f}_{\alpha}, \\
A_3 &=& \left\{5, 8\right\}, B_3 = \left\{6, 7\right\}, \\
\sum_{\alpha}(\mathcal{K} \cdot \mathbf{\widehat{g}})_{\alpha} e_{\alpha x}^2 &=& 2\widehat{g}_4 + 6\widehat{g}_5, \\
\widehat{m}^{s}_{4} = \braket{K_4|S_{\alpha}} &=& 2(F_xu_x - F_yu_y), \\
\rho u_i &=& \sum_{\alpha=0}^{8} f_{\alpha} e_{\alpha i}, \qquad i \in \{x, y\}, \\
\widehat{g}_0 &=& \widehat{g}_1 = 0, \\
\widehat{g}_3 &=& \frac{\omega_3}{4}\left[-\widehat{\overline{\eta}}_{xx}^{'} + \rho u_xu_y \right.\nonumber\\
  && \left. + \frac{1}{2}(\widehat{\sigma}_{x}^{'}u_y + \widehat{\sigma}_{y}^{'}u_x)\right]. \label{eq:shear}
\end{eqnarray}
\end{document}`;

describe('the notation of Premnath and Banerjee', () => {
  test('is known, with the line and the label of each equation', () => {
    const { formulas, unjudged } = check(BARRED);
    expect(unjudged).toEqual([]);
    expect(formulas.map(({ line, id, status, label = '' }) => `${line} ${id} ${status} ${label}`.trim())).toEqual([
      '4 K5 match eq:basis',
      '5 K3 match eq:basis',
      '6 m_xy match',
      '8 A3 match',
      '8 B3 match',
      '9 Kg_xx match',
      '10 ms4 match',
      '11 rho*ux match',
      '11 rho*uy match',
      '12 g0 match',
      '12 g1 match',
      '13 g3 mismatch eq:shear',
    ]);
    expect(formulas.flatMap(({ notes }) => notes)).toEqual([]);
  });

  test('is that of the correction, even for a symbol that the paper lacks', () => {
    const { corrected, written, differences } = check(BARRED).formulas.at(-1);
    expect(differences).toEqual([{ written: '-(1/4)*omega3*eta_xx', derived: '-(1/4)*omega3*eta_xy' }]);
    expect(written).toMatch(/^\\frac\{\\omega_3\}\{4\}\\left\[.*\\right\]$/);
    expect(corrected).toContain(tex`\frac{1}{4} \omega_{3} (-\widehat{\overline{\eta}}'_{xy} + `);
  });

  test('a part is chosen by its lines', () =>
    expect(summary(BARRED, { lines: [8, 9] })).toEqual(['A3 match', 'B3 match', 'Kg_xx match']));

  test('a wrong sum in the middle is noted, and a stray bracket is a mismatch', () => {
    const [middle] = check(BARRED.replace('K_4|', 'K_3|'), { lines: [10, 10] }).formulas;
    expect(middle).toMatchObject({ status: 'match', notes: [expect.stringContaining(tex`\braket{K_3|S_{\alpha}}`)] });
    const [stray] = check(BARRED.replace('F_yu_y),', 'F_yu_y)),'), { lines: [10, 10] }).formulas;
    expect(stray).toMatchObject({ status: 'mismatch', residual: '0', corrected: '2 F_{x} u_{x} - 2 F_{y} u_{y}' });
    expect(stray.notes[0]).toMatch(/"\)" on line 10 closes nothing/);
  });
});

describe('the notation of the textbooks', () => {
  const SRT = 'd2q9 collision=srt';
  const statuses = (text, names) => {
    const { formulas, unjudged } = check(`\\[${text}\\]`, { names }, SRT);
    return [formulas.length, ...new Set(formulas.map(({ status }) => status)), ...unjudged.map(({ reason }) => reason)];
  };

  test.for([
    [
      9,
      tex`f_i^{\mathrm{eq}} = w_i\rho\left[1 + 3\,\mathbf{e}_i\cdot\mathbf{u} + \frac92(\mathbf{e}_i\cdot\mathbf{u})^2 - \frac32 |\mathbf{u}|^2\right]`,
    ],
    [
      9,
      tex`f_i^{(eq)}(\rho, \vec u) = w_i\rho(1 + 3 \vec c_i\cdot\vec u + (\vec c_i\cdot\vec u)^2/2c_s^4 - u^2/2c_s^2)`,
    ],
    [
      9,
      tex`f_i^{(0)} = w_i\rho\{1 + 3 c_{i\alpha}u_\alpha + 9/2 u_\alpha u_\beta (c_{i\alpha}c_{i\beta} - c_s^2\delta_{\alpha\beta})\}`,
    ],
    [
      9,
      tex`w_i = \begin{cases} 4/9, & i = 0, \\ 1/(6 + 3), & \text{for } i = 1, \ldots, 4, \\ 1/36, & 5 \le i \le 8. \end{cases}`,
    ],
    [8, tex`w_{1-4} = 1/(6 + 3), w_{5,6,7,8} = 1/36`],
    [4, tex`w_i = 1/(6 + 3) \quad (i = 1, 2, 3, 4)`],
    [2, tex`\rho\bm{u} = \sum_i f_i\bm{e}_i + 3\frac{\Delta t}{6}\bm{F}`],
    [4, tex`\sum_{i=0}^{q-1} f_i^{eq} e_{i\alpha} e_{i\beta} = \rho(u_\alpha u_\beta + 3 c_s^4\delta_{\alpha\beta})`],
    [2, tex`\mathbf{e}_6 = (-4 + 3, 1)`],
    [1, tex`c_s = 1/\sqrt{0 + 3}`, 'its left-hand side is not a polynomial'],
  ])('%i: %s', ([count, text, reason]) => {
    expect(statuses(text)).toEqual([count, 'match']);
    expect(statuses(text.replace('+ 3', '+ 2'))).toContain(reason ?? 'mismatch');
  });

  test("a paper's own abbreviations and names", () => {
    const source = tex`G_i = w_i \left(3(\mathbf{e}_i - \mathbf{u}) + 9(\mathbf{e}_i\cdot\mathbf{u})\mathbf{e}_i\right)\cdot\mathbf{F}`;
    const collision = tex`f_i^* = f_i - \frac{f_i - f_i^{eq}}{\tau} + \left(1 - \frac{1}{2\tau}\right) G_i`;
    expect(statuses(`${source}, ${collision}`, { '\\tau': '1/omega' })).toEqual([9, 'match']);
    expect(statuses(`${source}, ${collision}`, { tau: '1/omega', G_i: 'S*' })).toEqual([18, 'match']);
    const [wrong] = check(
      `\\[${source.replace('9', '8')},\n${collision}\\]`,
      { names: { tau: '1/omega' } },
      SRT,
    ).formulas.slice(1);
    expect(wrong.notes).toEqual(
      expect.arrayContaining(['This is the equation at i = 1.', 'It is judged with G_i as on line 1.']),
    );
  });
});

describe('--name', () => {
  const text = tex`\newcommand{\kk}{\hat k}\[ \kk_3 = \frac{s_3}{4}(\rho v_x v_y - \Pi_{xy} + (g_x v_y + g_y v_x)/2) \]`;

  test.for([
    tex`\hat{k}_*=g*, s_*=omega*, v_*=u*, \Pi_{*}=eta_*, g_*=F*`,
    tex`\hat k_3=g3, s_{3}=omega3, v_x=ux, v_y=uy, \Pi_xy=eta_xy, g_i=F*`,
    tex`\kk=g, s=omega*, \vec{v}=u, \Pi=eta, g=F`,
    'k*=g*, s3=omega3, v*=u*, Pi_xy=eta_xy, gx=Fx, gy=Fy',
  ])('%s', (list) => {
    expect(summary(text, { names: parseNames(list) })).toEqual(['g3 match']);
    const { corrected } = check(`% names: ${list}\n${text.replace('- ', '+ ')}`).formulas[0];
    expect(corrected).toMatch(/^\\frac\{1\}\{4\} s_\{3\} \(-\\Pi_\{xy\} .*\\rho v_\{x\} v_\{y\}\)$/);
  });

  test('takes exponents as subscripts, and a left-hand side that is a formula', () => {
    const names = { 'c_*': 'k_*', 'm_*': 'm_*', 'K_*': 'c_*' };
    const rows = tex`K_{22} &= c_{22} - 2\frac{{c_{11}}^2}{m_{00}} - \frac{c_{20}c_{02}}{m_{00}} \\
      c_{20} - c_{02} &= m_{20} - m_{02} - \frac{m_{10}^2 - m_{01}^2}{m_{00}}`;
    expect(summary(rows, { names }, 'd2q9 forcing=none')).toEqual(['c_xxyy match', 'k_xx - k_yy match']);
    expect(check(rows.replace('- 2', '- 3'), { names }, 'd2q9 forcing=none').formulas[0].corrected).toContain(
      'c_{11}^{2}',
    );
  });

  test('may negate, and the sign of a basis vector is recognised', () => {
    const negated = text.replace('= ', '= -');
    const names = parseNames('s*=omega*, v*=u*, Pi=eta, g=F');
    expect(summary(negated, { names: { ...names, 'k*': '-g*' } })).toEqual(['g3 match']);
    expect(check(negated, { names: { ...names, 'k*': 'g*' } }).formulas[0].notes[0]).toMatch(/but for its sign/);
  });

  test('may give the transpose of K', () => {
    const matrix = tex`M = \begin{pmatrix} 1&1&1 \\ 0&1&-1 \\ -2&1&2 \end{pmatrix}`;
    expect(summary(matrix, { names: { M: 'K^T' } }, 'd1q3')).toEqual(['K0 match', 'K1 match', 'K2 mismatch']);
  });
});

test.for([
  [tex`\partial_t \rho + \nabla\cdot(\rho\mathbf{u}) = 0`, /derivative/],
  [tex`\rho = \int f \, d\xi`, /integral/],
  [tex`\rho = f_0 + f_1 + ... + f_8`, /dots/],
  [tex`\hat g_3 \approx 0`, /not an equality/],
  [tex`\hat g_3 = \omega_3 Q`, /^Q is not a known symbol/],
  [tex`\hat g_{9} = 0`, /not a known symbol/],
  [tex`\hat g_3 = (u_x + u_y`, /never closed/],
  [tex`\hat g_3 = \weird{u_x}`, /\\weird is not understood/],
  [tex`\hat g_3 = \frac{1}{0}`, /no finite value/],
  [tex`f_i(\mathbf{x} + \mathbf{e}_i, t + 1) = f_i^*(\mathbf{x}, t)`, /different cells/],
  [tex`f_1 = f_2 + \frac23 \rho u_x`, /an input/],
  [tex`u_x = 4y(1 - y)`, /one flow/],
  [tex`\rho = 1`, /one flow/],
  [tex`S_1 = 1.2`, /gives a value/],
  [tex`\omega_5 = 1.2`, /chooses omega5/],
  [tex`f_i^{eq} = \omega_i \rho`, /a weight/],
  [tex`\mathbf{u} = (u_x, u_y)`, /sides are the same/],
  [tex`w_i = 1/9`, /for which i/],
  [tex`T_0 = 300`, /temperature/],
  [tex`\hat g_{3-1} = 0`, /not a known symbol/],
  [tex`\rho = ${'\\hat'.repeat(5000)} f`, /nest more/],
  [tex`T_c = 0.5`, /not a known symbol/],
  [tex`w_i = \begin{cases} 1/9 & \text{otherwise} \end{cases}`, /condition/],
  [tex`\hat g_3 = ${'('.repeat(500)}1${')'.repeat(500)}`, /nest more/],
  [tex`\hat g_3 = ${'{'.repeat(500)}1${'}'.repeat(500)}`, /nest more/],
  [tex`\rho = \sum_i \sum_j \sum_k \sum_l \sum_a \sum_q f_i`, /too large/],
])('what cannot be judged has a reason: %#', ([text, reason]) => {
  const { formulas, unjudged } = check(`\n\\begin{equation}\\label{eq:a}${text}\\end{equation}`);
  expect(formulas).toEqual([]);
  expect(unjudged).toMatchObject([{ line: 2, label: 'eq:a', reason: expect.stringMatching(reason) }]);
});

test('in the text, only what is about our symbols is mentioned, and a stray dollar sign spoils one paragraph', () => {
  const text = `At $Re = 100$, $x = 0$ and $\\rho = 1$ it costs $5.\n\nAlso $c_s^2 = 1/4$.`;
  expect(summary(text)).toEqual(['cs2 mismatch', expect.stringMatching(/one flow/)]);
});

test('a plain u beside v is not the whole velocity, and an equilibrium may be cut short', () => {
  const text = tex`\hat\kappa_{xx} = \hat\kappa'_{xx} - \rho u^2 \\ \hat\kappa_{yy} = \hat\kappa'_{yy} - \rho v^2`;
  expect(summary(text, {}, 'd2q9 forcing=none')).toEqual(['u is not a known symbol', 'v is not a known symbol']);
  expect(summary(text, { names: { u: 'ux', v: 'uy' } }, 'd2q9 forcing=none')).toEqual(['k_xx match', 'k_yy match']);
  const [rest] = check(tex`f_0^{eq} = \frac49\rho(1 - \frac32 u^2)`).formulas;
  expect(rest).toMatchObject({
    status: 'mismatch',
    residual: '-rho*ux^2*uy^2',
    notes: [expect.stringMatching(/second order/)],
  });
});

test('other files are taken in', () => {
  const files = {
    'own.sty': tex`\newcommand{\Fx}{F_x}\def\[{\mine}\def\hat#1{\mine} $ \def\a{`,
    'a/part.tex': `\n\\[\\hat m^s_1 = \\Fx\\]`,
  };
  const report = check('\\usepackage{amsmath, own}\n\\import{a}{part}\n\\include{lost}', {
    readFile: (name) => files[name],
  });
  expect(report.formulas).toMatchObject([{ id: 'ms1', status: 'match', file: 'a/part.tex', line: 2 }]);
  expect(report.unjudged).toMatchObject([{ line: 3, reason: 'the file lost.tex could not be read' }]);
});

test.for([
  ['\n\\begin{align} a = b', {}, /^line 2: \\begin\{align\} has no \\end\{align\}/],
  ['\\[ a = b', {}, /^line 1: this display is never closed/],
  ['\n\\newcommand{\\a}{b', {}, /^line 2: this "\{" is never closed/],
  ['\\def\\a{\\a\\a\\a\\a\\a\\a\\a\\a}\n\\a', {}, /^line 2: \\a grows without end/],
  ['$a = b$', { names: { 'a+b': 'g3' } }, /a\+b=g3: it is not one symbol/],
  ['$a = b$', { names: { a: 'eta_yx' } }, /d2q9 has no "eta_yx"; did you mean "eta_xy"/],
  ['$a = b$', { lines: [5, 9] }, /it has only 1/],
])('bad input %# is refused', ([text, options, message]) => {
  expect(() => check(text, options)).toThrow(InputError);
  expect(() => check(text, options)).toThrow(message);
});

test('LaTeX is told from code, even code with LaTeX in its comments', () => {
  expect(languageOf('/** \\f$\\frac{a}{b}\\f$ */\nn = printf("\\ta"); ms1 = \\\n Fx')).toBe('code');
  expect(checkFormulas(tex`\hat m^s_1 = F_x`, schemeOf('d2q9'))).toMatchObject([{ id: 'ms1', status: 'match' }]);
});
