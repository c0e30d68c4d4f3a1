import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectRefusal, momentforge, scratch } from '../../support/cli.ts';

test('verify audits the paper', async () => {
  const { status, stdout } = await momentforge(['verify', '--json']);
  const { formulas } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(formulas).toHaveLength(378);
  expect(formulas[0]).toMatchObject({ id: 'D3Q27.K0', status: 'match', residual: '0' });
  expect((await momentforge(['verify'])).stdout).toMatch(/printed +eta_xx\n +derived +eta_zz\n.*371 match, 7 erratum/s);
});

test('the examples say what the docs say of them', async () => {
  const mine = await momentforge(['verify', 'examples/my-kernel.formulas', '--scheme', 'd3q27']);
  expect(mine.status).toBe(1);
  expect(mine.stdout).toContain('5 formulas: 3 match, 1 rounded, 1 mismatch');
  expect(await momentforge(['verify', 'examples/d3q15.formulas', '--scheme', 'D3Q15'])).toMatchObject({
    status: 0,
    stdout: '11 formulas: 11 match\n',
  });
});

test('a rounded decimal does not fail, even in UTF-16, and options reach the scheme', async () => {
  const folder = scratch({ 'a.txt': Buffer.from('\uFEFFsigma_xyy = 0.3333*Fx + Fx*uy^2 + 2*Fy*ux*uy\r\n', 'utf16le') });
  const run = (...flags) => momentforge(['verify', join(folder, 'a.txt'), '--scheme', 'd2q9', '--json', ...flags]);
  const { status, stdout } = await run('--forcing', 'maxwellian');
  expect([status, JSON.parse(stdout).formulas[0].status]).toEqual([0, 'rounded']);
  expect((await run()).status).toBe(1);
});

test('--name gives the names of a code, and a rate that is built in is shown', async () => {
  const cwd = scratch({ 'a.c': 'const int n = 3;\nconst dreal k3 = (rho*vx*vy - eta_xy)/4;' });
  const words = ['verify', 'a.c', '--scheme', 'd2q9', '--forcing', 'none', '--name', 'v*=u*', '--name', 'k3=g3'];
  expect(await momentforge(words, { cwd })).toEqual({
    status: 0,
    stdout: 'a.c:2: g3: match\n  note       It is right at the rate omega3 = 1.\n\n1 formula: 1 match\n',
    stderr: 'warning: a.c: not checked, as no formula uses them: n\n',
  });
});

test('verify refuses bad input', async () => {
  const cwd = scratch({ 'a.txt': 'ms1 = Fx\nms2 = Fy +* 1\n' });
  expectRefusal(await momentforge(['verify', 'a.txt', '--scheme', 'd2q9'], { cwd }), /a\.txt: line 2, column 11/);
  expectRefusal(await momentforge(['verify', 'a.txt'], { cwd }), /--scheme is missing/);
  expectRefusal(await momentforge(['verify', 'b.txt', '--scheme', 'd2q9'], { cwd }), /cannot read b\.txt/);
  expectRefusal(await momentforge(['verify', '--attractor', 'maxwellian']), /needs a formula file/);
});

test('verify takes a paper in LaTeX, with its other files', async () => {
  const cwd = scratch({
    'paper.tex': '\\input{macros}\n\\[ \\nu = 1 \\]\n\\[ \\ms_1 = G_y \\label{eq:a} \\]\n\\[ \\ms_2 = G_y \\]\n',
    'macros.tex': Buffer.from("% d'Humières\n\\newcommand{\\ms}{\\hat{m}^s}", 'latin1'),
  });
  const run = (...flags) => momentforge(['verify', 'paper.tex', '--scheme', 'd2q9', ...flags], { cwd });
  const { status, stdout } = await run('--name', 'G_*=F*');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^paper.tex:2: \\nu: not judged: .*\n\npaper.tex:3: ms1 \(eq:a\): mismatch\n/);
  expect(stdout).toMatch(/corrected {2}G_\{x\}\n\n2 formulas: 1 match, 1 mismatch; 1 not judged\n$/);
  const part = await run('--name', 'G=F', '--lines', '4-', '--json');
  expect(JSON.parse(part.stdout)).toMatchObject({ formulas: [{ id: 'ms2', line: 4 }], unjudged: [] });
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/no equation to check.*--name/) });
  expectRefusal(await run('--lines', '9-3'), /--lines: expected FROM-TO/);
});
