import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportOf } from '../../../apps/validation/report.ts';
import { chooseStudies, runStudy } from '../../../apps/validation/run.ts';
import { passes } from '../../../apps/validation/study.ts';
import { filledColumns } from '../../../apps/validation/table.ts';
import { CheckError } from '../../../common/errors.ts';
import { expectRefusal, momentforge, scratch } from '../../support/cli.ts';

test('validate prints its results, and writes one page that needs no other file', async () => {
  const folder = scratch();
  const { status, stdout, stderr } = await momentforge([
    'validate',
    'shear-wave',
    '--backend',
    'wasm',
    '--json',
    '--out',
    folder,
  ]);
  const { passed, studies } = JSON.parse(stdout);
  expect({ status, passed }).toEqual({ status: 0, passed: true });
  expect(studies[0].measurements).toHaveLength(18);
  expect(stderr).toContain('wasm, f64');

  expect(readdirSync(folder)).toEqual(['report.html']);
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  for (const part of ['<svg', '<math', 'D3Q27.g16', 'Everything passed']) expect(page).toContain(part);
  expect(page.indexOf('<figure')).toBeLessThan(page.indexOf('<table'));
  expect(page).not.toMatch(/<script|<link|\b(src|href)="[^#]/);
});

test('validate fails a scheme that is past a bound', async () => {
  const { status, stdout, stderr } = await momentforge([
    'validate',
    'shear-wave',
    '--backend',
    'ts',
    '--collision',
    'srt',
  ]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/Shear wave xy, U 0.2 +d3q27-srt +viscosity ratio +0\.8\d+ .*FAIL/);
  expect(stderr).toContain('failed: shear-wave');
});

test('validate refuses bad input before it runs anything', async () => {
  const cwd = scratch({ taken: '' });
  expectRefusal(await momentforge(['validate', 'chanel']), /did you mean channel/);
  expectRefusal(await momentforge(['validate', '--out', 'taken/report'], { cwd }), /is a file/);
  expectRefusal(await momentforge(['validate', '--forcing', 'gou']), /forcing/);
});

test('long studies run only when they are asked for', () => {
  const long = chooseStudies([], true).filter((study) => !chooseStudies([]).includes(study));
  expect(long.length).toBeGreaterThan(0);
  expect(long.every((study) => study.long)).toBe(true);
  expect(chooseStudies([long[0].name])).toEqual([long[0]]);
  expect(chooseStudies(['paper', 'Duct'])).toHaveLength(6);
});

test('the report leaves out a column that is empty', () => {
  const row = { flow: 'a', scheme: 'b', quantity: 'c', value: 1, bounds: { high: 2 }, steps: 0 };
  expect(filledColumns([row, { ...row, steps: 5 }])).toEqual({
    headings: ['flow', 'scheme', 'quantity', 'value', 'bounds', 'steps', 'result'],
    rows: [
      ['a', 'b', 'c', '1', '≤ 2', '', 'pass'],
      ['a', 'b', 'c', '1', '≤ 2', '5', 'pass'],
    ],
  });
});

test('NaN passes no bound', () => expect(passes({ value: Number.NaN, bounds: { high: 1 } })).toBe(false));

test('a study that cannot finish fails, and text stays text in the report', async () => {
  const title = '<script>&';
  const study = { name: 'odd', title, summary: title, run: () => Promise.reject(new CheckError(title)) };
  const failed = await runStudy(study, undefined);
  const axes = { name: 'odd', title, caption: title, x: { title }, y: { title } };
  const figures = [
    { ...axes, series: [{ group: title, source: title, mark: 'points', points: [[0, 1]] }] },
    {
      ...axes,
      panels: [
        {
          title,
          legend: title,
          cells: [
            [0, 0, -1],
            [1, 1, 1],
          ],
        },
      ],
    },
  ];
  const page = await reportOf([], [{ ...failed, figures }], title);
  expect(failed).toMatchObject({ passed: false, failure: title });
  expect(page).toContain('Something failed');
  expect(page.match(/<svg [^>]*class="marks"/g)).toHaveLength(2);
  expect(page).not.toContain('<script');
});
