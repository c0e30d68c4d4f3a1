import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { modelNames } from '../../../derive/frontend/models.ts';
import { noChromium } from '../../support/chromium.ts';
import { momentforge, ROOT, scratch } from '../../support/cli.ts';
import { D2Q9, eventually, readingsOf, settled, TEST_OPTIONS, turnTo, useSite, viewOf } from './site.ts';

const VIEWS = ['Derivation', 'Code', 'Paper', 'Check', 'Flow', 'Analysis'];

const editorOf = (page, name) => page.getByRole('textbox', { name });
const underlined = (page) => page.locator('.cm-lintRange-error').allTextContents();
/** Mathematics as its letters and digits alone. */
const letters = async (locator) => (await locator.allTextContents()).map((text) => text.replace(/[^a-z\d]/g, ''));

function topLineOf(page) {
  return page.locator('.listing').evaluate((listing) => {
    const { left, top } = listing.getBoundingClientRect();
    return document.elementFromPoint(left + 100, top + 20).closest('.cm-line')?.textContent;
  });
}

async function downloaded(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Download').click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

describe.skipIf(noChromium)('the page in Chromium', TEST_OPTIONS, () => {
  const open = useSite();

  test('draws the lattice and typesets the derivation, which a worker makes', async () => {
    const page = await open('?scheme=d3q15#check');
    await settled(page);
    expect(await page.locator('.lattice circle').count()).toBe(15);
    expect(await page.locator('.lattice tr').allTextContents()).toEqual(['1 ×2/9', '6 ×1/9', '8 ×1/72']);

    // While the request to the worker is held back there is no derivation, and the page still answers.
    await page.evaluate(() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (...request) {
        window.release = () => {
          Worker.prototype.postMessage = postMessage;
          this.postMessage(...request);
        };
      };
    });
    await page.getByRole('tab', { name: 'Derivation' }).click();
    await page.getByText('Deriving d3q15…').waitFor();
    expect(await viewOf(page).locator('math').count()).toBe(0);
    await page.evaluate(() => window.release());

    await eventually(() => viewOf(page).locator('.equation').count()).toBe(15);
    await page.getByRole('button', { name: 'The orthogonal basis' }).click();
    await eventually(async () => (await letters(viewOf(page).locator('.equation')))[7]).toBe('7x2y2');
    expect(await page.locator('.temml-error').count()).toBe(0);
    // The scheme and two views have taken turns at it.
    expect(page.workers()).toHaveLength(1);
  });

  test('shows a mistake at its place, and carries on once it is mended', async () => {
    const page = await open('?scheme=d1q3#code');
    const file = editorOf(page, 'Scheme file');
    const mistakes = [
      ['velocities: [[0], [1],\n  [-1], [ 1 ]]', ['[1]', '[ 1 ]'], /^Line 2.*repeated velocity/],
      [`${D2Q9}\n\ncolision: raw`, ['colision'], /^Line 3.*did you mean "?collision/],
      [`${D2Q9}\ncollision: bgk`, ['bgk'], /^Line 2.*srt/],
      ['velocities: [0, 1, -1]\nmoments: [1, x, x^2 + q]', ['x^2 + q'], /^Line 2.*"q"/],
      [`${D2Q9}\nlet:\n  p: rho*uw + 1`, ['uw'], /^Line 3.*let\.p: unknown name "uw"/],
    ];
    for (const [text, places, message] of mistakes) {
      await file.fill(text);
      await eventually(() => page.locator('aside .mistake').textContent()).toMatch(message);
      expect(await underlined(page)).toEqual(places);
    }
    await page.getByText('This is still d1q3').waitFor();

    await file.fill(`name: mended\n${D2Q9}`);
    await page.getByRole('textbox', { name: 'mended.ts' }).waitFor();
    expect(await underlined(page)).toEqual([]);
    await page.reload();
    await page.getByRole('textbox', { name: 'mended.ts' }).waitFor();
  });

  test('opens on one function, which is that of the command line, with its operation counts', async () => {
    const [out, scheme] = [scratch(), ['d2q9', '--attractor', 'maxwellian']];
    await momentforge([
      'generate',
      ...scheme,
      '--target',
      'cuda,opencl,glsl,python,fortran',
      '--only',
      'collide',
      '--out',
      out,
    ]);
    const { operations } = JSON.parse((await momentforge(['derive', ...scheme, '--format', 'json'])).stdout);

    const page = await open('?scheme=d2q9#code');
    await eventually(() => topLineOf(page)).toMatch(/^export function collide\(/);
    await page.getByLabel('Attractor').selectOption('maxwellian');
    await editorOf(page, 'd2q9-maxwellian.ts').waitFor();
    for (const target of ['CUDA', 'OpenCL', 'GLSL', 'Python', 'Fortran']) {
      await page.getByRole('radio', { name: target }).check();
      await settled(page);
      await eventually(() => topLineOf(page)).toMatch(/collide\(/);
      expect(await readingsOf(page)).toMatchObject({
        'Every rate, with force': operations.general,
        'One rate, with force': operations.shearOnly,
      });
      const { name, bytes } = await downloaded(page);
      expect(String(bytes)).toBe(readFileSync(join(out, name), 'utf8'));
    }
  });

  test('copies and downloads the whole files that the command line has generated', async () => {
    const out = join(ROOT, 'generated');
    const page = await open('?scheme=d3q15#code', { permissions: ['clipboard-read', 'clipboard-write'] });
    await page.getByLabel('Function').selectOption('');
    for (const target of ['TypeScript', 'WGSL', 'C', 'WebAssembly']) {
      await page.getByRole('radio', { name: target, exact: true }).check();
      await settled(page);
      const { name, bytes } = await downloaded(page);
      const expected = readFileSync(join(out, name), 'utf8');
      expect(String(bytes)).toBe(expected);
      await page.getByRole('button', { name: 'Copy', exact: true }).click();
      await page.getByText('Copied').waitFor();
      expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(expected);
    }
    await viewOf(page).getByLabel('File', { exact: true }).selectOption({ index: 1 });
    const { name, bytes } = await downloaded(page);
    expect(name).toMatch(/\.wasm$/);
    expect(bytes).toEqual(readFileSync(join(out, name)));
  });

  test('offers the whole step, and says why a target has none', async () => {
    const page = await open('?scheme=d1q3#code');
    await page.getByLabel('Whole step').selectOption('aa');
    await settled(page);
    expect(String((await downloaded(page)).bytes)).toContain('export function step(');
    await page.getByRole('radio', { name: 'Python', exact: true }).check();
    await viewOf(page).getByText('use push or pull').waitFor();
  });

  test('analyses the scheme as the command line does', async () => {
    const page = await open('?scheme=d2q9#analysis&collision=srt');
    await viewOf(page).getByLabel('Flow speed', { exact: true }).press('End');
    await viewOf(page).getByText('Unstable', { exact: true }).waitFor();
    await settled(page);
    const [, x, y] = /along \((\S+), (\S+)\)/.exec(await viewOf(page).getByText('The flow is uniform').textContent());
    const velocity = [x, y].map((component) => (0.6 * component) / Math.hypot(x, y)).join();
    const args = ['d2q9', '--collision', 'srt', '--omega', `${1 / 0.53}`, '--velocity', velocity, '--json'];
    const { spectralRadius } = JSON.parse((await momentforge(['analyze', ...args])).stdout);
    expect((await readingsOf(page))['Spectral radius']).toBeCloseTo(spectralRadius, 3);
    expect(await letters(viewOf(page).locator('.equation'))).toContain('cs213');
  });

  test('a link carries a typed scheme, its models and its parameters to every view of another browser', async () => {
    const text = `# ν\nname: pond\n${D2Q9}\nparameters: {grav: 0.25}\nlet: {p: grav*rho^2/2}\nattractors: {x^2 + y^2: 2*p}`;
    const author = await open('?scheme=d1q3#code', { permissions: ['clipboard-read', 'clipboard-write'] });
    await editorOf(author, 'Scheme file').fill(text);
    await author.getByLabel('smagorinsky').check();
    await author.getByRole('textbox', { name: 'pond-smagorinsky.ts' }).getByText('grav_').first().waitFor();
    await author.getByRole('tab', { name: 'Flow' }).click();
    await viewOf(author).getByLabel('grav').press('End');
    await author.getByRole('button', { name: 'Copy link' }).click();
    await author.getByText('Copied').waitFor();
    const { search, hash } = new URL(await author.evaluate(() => navigator.clipboard.readText()));
    await author.close();
    expect(search).toBe('?scheme=edited');

    const page = await open(search + hash.replace('#flow', '#derivation'));
    expect(await editorOf(page, 'Scheme file').locator('.cm-line').allTextContents()).toEqual(text.split('\n'));
    expect(await page.evaluate(() => localStorage.length)).toBe(0);
    await page.getByRole('navigation', { name: 'Derivation of pond-smagorinsky' }).waitFor({ state: 'attached' });
    await turnTo(page, 'Analysis');
    expect(await viewOf(page).getByLabel('grav').getAttribute('aria-valuetext')).toBe('0.5');
    await eventually(async () =>
      (await viewOf(page).locator('.equation').first().textContent()).normalize('NFKC'),
    ).toMatch(/ρ.*grav/);

    await page.evaluate(() => location.assign(location.href.slice(0, -4)));
    await page.getByText('damaged or cut short').waitFor();
  });

  test('marks the misprinted terms of the paper', async () => {
    const page = await open('#paper');
    await eventually(() => page.locator('.verdict').count()).toBe(7);
    expect(await readingsOf(page)).toEqual({ Checked: 378, Right: 371, Misprinted: 7 });
    expect(await page.locator('.verdict mark').count()).toBe(8);
    const g16 = page.locator('.verdict', { hasText: 'D3Q27.g16' });
    expect(await letters(g16.locator('mark'))).toEqual(['32uzg4uyg5uzg6']);
    expect(await letters(g16.locator('.differs'))).toEqual(['uzg6', 'uxg6']);

    await page.getByLabel('All of D3Q15').check();
    await page.getByRole('searchbox').fill('g14');
    await eventually(() => page.locator('.verdict h2').allTextContents()).toEqual(['D3Q15.g14']);
    expect(await page.locator('.verdict .status').textContent()).toBe('Right');
  });

  test('checks pasted formulas', async () => {
    const page = await open('#check');
    await eventually(() => readingsOf(page)).toEqual({ Right: 3, Rounded: 1, Wrong: 1 });
    await editorOf(page, 'Formulas').fill('sigma_xx = 2*Fx*ux\nsigma_xy = Fx*uy - Fy*ux');
    await eventually(() => readingsOf(page)).toEqual({ Right: 1, Rounded: 0, Wrong: 1 });
    await eventually(() => page.locator('.verdict code').allTextContents()).toEqual(['Fx*uy + Fy*ux']);
    await editorOf(page, 'Formulas').fill('sigma_xx = 2*Fx*ux\nsigma_xy = Fx*uw');
    await eventually(() => underlined(page)).toEqual(['uw']);

    const paper = String.raw`\begin{align} \partial_t \rho &= 0 \\
      \hat\sigma'_{xx} &= 3 F_x u_x \label{eq:source} \end{align}`;
    await editorOf(page, 'Formulas').fill(paper);
    await eventually(() => readingsOf(page)).toEqual({ Right: 0, Rounded: 0, Wrong: 1, 'Not judged': 1 });
    await eventually(() => page.locator('.verdict .place').allTextContents()).toEqual(['eq:source, line 2', 'line 1']);
    expect(await page.locator('.verdict code').textContent()).toBe('2 F_{x} u_{x}');
  });

  test('keeps a user’s text as text, and fits a phone, in every view', async () => {
    const name = `<img src=x onerror=alert(1)> $\\href{x}{y}$ ${'long'.repeat(30)}`;
    const page = await open('?scheme=d1q3#check', { viewport: { width: 320, height: 640 }, isMobile: true });
    await page.getByText('Options, lattice and scheme file').click();
    await editorOf(page, 'Scheme file').fill(`name: '${name}'\n${D2Q9}`);
    await viewOf(page).getByText(name).waitFor();
    await editorOf(page, 'Formulas').fill('sigma_xx = <img src=x>');
    await viewOf(page).getByRole('alert').getByText('unexpected "<"').waitFor();
    const overflowOf = (scroller) => [
      scroller.scrollWidth - scroller.clientWidth,
      scroller.scrollHeight - scroller.clientHeight,
    ];
    expect(await page.locator('aside .cm-scroller').evaluate(overflowOf)).toEqual([0, 0]);
    for (const view of VIEWS) {
      await turnTo(page, view);
      if (view === 'Flow') {
        const [picture, controls] = await Promise.all(
          ['canvas', '.controls'].map((part) => page.locator(part).boundingBox()),
        );
        expect(picture.y).toBeLessThan(controls.y);
      }
      expect(await page.locator(':is(main, aside) :is(img[src], [href])').count(), view).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(320);
    }
  });

  test('works by keyboard alone', async () => {
    const page = await open('?scheme=d2q9#paper');
    const { keyboard } = page;
    const focused = () =>
      page.evaluate(() => {
        const { labels, ariaLabel, textContent } = document.activeElement;
        return labels?.[0]?.textContent ?? ariaLabel ?? textContent;
      });
    async function tabThrough(...names) {
      for (const name of names) {
        await keyboard.press('Tab');
        expect(await focused()).toBe(name);
      }
    }
    await tabThrough('Scheme');
    await keyboard.press('Home');
    await eventually(() => page.locator('.lattice circle').count()).toBe(3);
    await tabThrough('Collision', 'Attractor', 'Forcing', ...modelNames());
    await tabThrough('Copy link', 'Scheme file', 'Paper');
    await keyboard.press('ArrowLeft');
    await page.getByRole('textbox', { name: 'd1q3.ts' }).waitFor();
    await tabThrough('TypeScript');
    await keyboard.press('ArrowRight');
    await page.getByRole('textbox', { name: 'd1q3.wgsl' }).waitFor();
    await tabThrough('Function', 'Whole step', 'Derivative', 'Form', 'Populations', 'File', 'Copy', 'Download');
    const [download] = await Promise.all([page.waitForEvent('download'), keyboard.press('Enter')]);
    expect(download.suggestedFilename()).toBe('d1q3.wgsl');
    await tabThrough('d1q3.wgsl', 'Licences');
  });
});
