import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { numeric, parseDocument } from '../../common/document.ts';
import { parseExpression } from '../../common/expression.ts';
import { readText, writeWhole } from '../../common/files.ts';
import { decodeText } from '../../common/text.ts';
import { scratch } from '../support/cli.ts';

describe('text', () => {
  const saved = 'aω: 1\r\nb: 2\r\n';
  test.for([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${saved}`)],
    ['UTF-16 LE', Buffer.from(`\uFEFF${saved}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\uFEFF${saved}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(saved, 'utf16le')],
  ])('reads %s', ([, bytes]) => {
    expect(decodeText(bytes)).toBe('aω: 1\nb: 2\n');
  });

  test('names the line of a legacy code page', () => {
    expect(() => decodeText(Buffer.from('a: 1\nname: café', 'latin1'))).toThrow(/line 2 is not valid UTF-8/);
  });
});

describe('documents', () => {
  const rate = numeric(z.number());
  const read = (text) => parseDocument(text, z.strictObject({ omega: z.union([rate, z.array(rate)]) }));

  test.for(['1e-5', '1.0E-05', '"1e-5"', "'0.00001'"])('read %s as a number', (text) => {
    expect(read(`omega: ${text}`)).toEqual({ omega: 1e-5 });
  });

  test('read no-break spaces as spaces', () => {
    expect(read('omega:\n\u00A0\u00A0-\u00A01')).toEqual({ omega: [1] });
  });

  test.for([
    ['omega: 1,8', /omega: .*decimal comma/],
    ['{omega: 1,8}', /"1,8" looks like a decimal comma/],
    ['omega: [0,5, 0, 0]', /"0,5" looks like a decimal comma/],
    ['omgea: 1', /unknown key "omgea"; did you mean "omega"/],
    ['omega: [1, x]', /omega\[1\]: expected a number, not "x"/],
    ['omega: 1\nomega: 2', /line 2, column 1/],
    ['omega: &a [*a]', /aliases/],
    [`omega: ${'['.repeat(5000)}`, /nest more than 32/],
    ['# nothing', /empty/],
    ['{\n  // shear\n  "omega": 1\n}', /line 2: .*start comments with #/],
    ['```yaml\nomega: 1\n```', /line 1: this has a Markdown fence/],
  ])('refuse %#', ([text, message]) => {
    expect(() => read(text)).toThrow(message);
  });
});

test.for([
  ['2x', 1, /operator is missing/],
  ['a*', 2, /should come here/],
  ['(a))', 3, /closes nothing/],
  ['a + (b', 4, /never closed/],
  ['a["b"]', 1, /unexpected "\["/],
  ['a = 1', 2, /unexpected "="/],
  ['a.constructor', 0, /not plain arithmetic/],
  [`${'('.repeat(5000)}1${')'.repeat(5000)}`, 64, /nest more than 64/],
])('an expression with mistake %# is refused at its place', ([text, offset, message]) => {
  expect(() => parseExpression(text)).toThrow(
    expect.objectContaining({ offset, reason: expect.stringMatching(message) }),
  );
});

describe('files', () => {
  test('a failed write leaves the old file whole, and no draft', async () => {
    const folder = scratch({ 'result.txt': 'old' });
    function* failing() {
      yield 'new';
      throw new Error('interrupted');
    }
    await expect(writeWhole(join(folder, 'result.txt'), failing())).rejects.toThrow('interrupted');
    expect([readdirSync(folder), readFileSync(join(folder, 'result.txt'), 'utf8')]).toEqual([['result.txt'], 'old']);
  });

  test('writing from a folder that has been deleted fails, and does not hang', async () => {
    const [home, gone] = [process.cwd(), scratch()];
    process.chdir(gone);
    onTestFinished(() => process.chdir(home));
    rmdirSync(gone);
    await expect(writeWhole('out/deep/result.txt', '')).rejects.toThrow(/cannot write .*no such file or folder/);
  });

  test('a link is written through, and a pipe is left alone', async () => {
    const folder = scratch({ 'real.txt': 'old' });
    symlinkSync('real.txt', join(folder, 'link.txt'));
    await writeWhole(join(folder, 'link.txt'), 'new');
    expect(readFileSync(join(folder, 'real.txt'), 'utf8')).toBe('new');
    execFileSync('mkfifo', [join(folder, 'pipe')]);
    await expect(writeWhole(join(folder, 'pipe'), '')).rejects.toThrow(/not a plain file/);
  });

  test('a missing file and a folder are named', () => {
    const folder = scratch();
    expect(() => readText(join(folder, 'absent'))).toThrow(/cannot read .*absent: no such file/);
    expect(() => readText(folder)).toThrow(/it is a folder/);
  });
});
