import { describe, expect, test } from 'vitest';
import { eventually, noChromium, readingsOf, settled, TEST_OPTIONS, useSite, viewOf } from './site.ts';

/** The page then runs at full speed to a developed flow, and pauses there. */
const STILL = { reducedMotion: 'reduce' };

function runFirstInWorkers(page, code) {
  return page.context().route('**/*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${code};${await response.text()}` });
  });
}

/** Along the middle of the wake, the colours of the vortices in turn: B for blue, O for orange. */
function vorticesIn(page) {
  return page.locator('canvas').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(100, (canvas.height - 1) / 2, canvas.width - 100, 1);
    let colours = '';
    for (let at = 0; at < data.length; at += 4) {
      const warmth = data[at] - data[at + 2];
      if (Math.abs(warmth) > 60) colours += warmth > 0 ? 'O' : 'B';
    }
    return colours.replace(/(.)\1+/g, '$1');
  });
}

/** Of the page, of the fluid far from the cylinder, and of the text. */
function shadesIn(page) {
  return page.locator('canvas').evaluate((canvas) => {
    const { backgroundColor, color } = getComputedStyle(document.body);
    const [background, text] = [backgroundColor, color].map((colour) => Number(/\d+/.exec(colour)[0]));
    const [picture] = canvas.getContext('2d').getImageData(2, 2, 1, 1).data;
    return [background, picture, text].map((value) => (value > 128 ? 'light' : 'dark'));
  });
}

describe.skipIf(noChromium)('flows in Chromium', TEST_OPTIONS, () => {
  const open = useSite();

  test.for(['WebAssembly', 'WebGPU'])('on %s, the cylinder sheds vortices, in light and dark', async (backend) => {
    const page = await open('?scheme=d2q9', STILL);
    await page.getByLabel('Back end').selectOption(backend);
    await page.getByText(`runs on ${backend}`).waitFor();
    await eventually(async () => (await readingsOf(page)).Step).toBeGreaterThanOrEqual(3000);
    const readings = await readingsOf(page);
    // An open stream has 0.19 at this Reynolds number, and walls this close raise it.
    expect(readings['Strouhal number']).toBeGreaterThan(0.19);
    expect(readings['Strouhal number']).toBeLessThan(0.23);
    expect(readings.Speed).toBeGreaterThan(0);
    expect(await vorticesIn(page)).toMatch(/BOB|OBO/);

    expect(await shadesIn(page)).toEqual(['light', 'light', 'dark']);
    await page.emulateMedia({ colorScheme: 'dark' });
    await eventually(() => shadesIn(page)).toEqual(['dark', 'dark', 'light']);
  });

  test('the paper’s channel settles at the error of its walls', async () => {
    const page = await open('?scheme=d3q27', STILL);
    await page.getByLabel('Channel').check();
    await page.getByLabel('Back end').selectOption('WebAssembly');
    await page.getByText('runs on WebAssembly in f64, on 3 × 3 × 43 cells').waitFor();
    await settled(page);
    const readings = await readingsOf(page);
    expect(readings['Reynolds number']).toBeCloseTo(3.6, 1);
    expect(readings.Error).toBeCloseTo(6.5e-4, 4);
  });

  test('a hardware adapter is taken unasked, and on it the channel converges at another viscosity', async () => {
    const page = await open('?scheme=d3q27#check', STILL);
    // A software adapter passes for hardware.
    await runFirstInWorkers(page, "Object.defineProperty(GPUAdapter.prototype, 'info', { value: {} })");
    await page.getByRole('tab', { name: 'Flow' }).click();
    await page.getByLabel('Channel').check();
    await viewOf(page).getByRole('slider').press('End');
    await page.getByRole('button', { name: 'Restart' }).click();
    await page.getByText('runs on WebGPU in f32, on 3 × 3 × 43 cells').waitFor();
    await settled(page);
    const readings = await readingsOf(page);
    expect(readings['Reynolds number']).toBe(0.0248);
    // That of the walls at this viscosity, as `run` gives it in f64.
    expect(readings.Error).toBeCloseTo(1.14e-3, 4);
  });

  test('a running flow follows the viscosity, pauses and restarts', async () => {
    const page = await open('?scheme=d2q9');
    const reading = async (label) => (await readingsOf(page))[label];
    await page.getByLabel('Channel').check();
    await eventually(() => reading('Error')).toBeLessThan(0.7);
    // A kernel that kept the old viscosity would head for twelve times the new curve.
    await viewOf(page).getByRole('slider').press('End');
    await eventually(() => reading('Reynolds number')).toBe(0.0248);
    await eventually(() => reading('Error')).toBeLessThan(0.8);

    await page.getByRole('button', { name: 'Pause' }).click();
    const steps = new Set();
    for (let repaint = 0; repaint < 10; repaint++) {
      await page.evaluate(() => new Promise(requestAnimationFrame));
      steps.add(await reading('Step'));
    }
    // One frame may have been under way.
    expect(steps.size).toBeLessThanOrEqual(2);
    const paused = Math.max(...steps);
    await page.getByRole('button', { name: 'Run' }).click();
    await eventually(() => reading('Step')).toBeGreaterThan(paused);
    await page.getByRole('button', { name: 'Restart' }).click();
    await eventually(() => reading('Step')).toBeLessThan(paused);
  });

  test('with no WebGPU it runs on WebAssembly, and says so if WebGPU is asked for', async () => {
    const page = await open('?scheme=d2q9#check');
    await runFirstInWorkers(page, 'delete WorkerNavigator.prototype.gpu');
    await page.getByRole('tab', { name: 'Flow' }).click();
    await page.getByText('runs on WebAssembly').waitFor();
    await page.getByLabel('Back end').selectOption('WebGPU');
    expect(await viewOf(page).getByRole('alert').textContent()).toMatch(/offers no WebGPU adapter/);
    expect(await page.locator('canvas').isVisible()).toBe(false);
  });

  test('the kernel that runs is the one on screen: SRT diverges where the cascade holds', async () => {
    const page = await open('?scheme=d2q9#check', { ...STILL, isolated: true });
    await runFirstInWorkers(
      page,
      "Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2, configurable: true })",
    );
    await page.getByRole('tab', { name: 'Flow' }).click();
    await page.getByLabel('Shear layers').check();
    await page.getByText('288 × 96 cells, with 2 threads').waitFor();
    await viewOf(page).getByRole('slider').press('Home');
    await page.getByRole('button', { name: 'Restart' }).click();
    await eventually(async () => (await readingsOf(page)).Step).toBeGreaterThanOrEqual(1400);
    await page.getByLabel('Collision').selectOption('srt');
    await page.getByRole('button', { name: 'Run' }).click();
    expect(await viewOf(page).getByRole('alert').textContent()).toMatch(/diverged/);
  });

  test('a scene that cannot serve a scheme says why, and gives way to one that can', async () => {
    const page = await open('?scheme=d2q25');
    const excuse = () => viewOf(page).getByRole('alert').textContent();
    for (const [scheme, reason, scene] of [
      ['d2q25', /skip a cell, so it takes no solids/, 'Shear layers'],
      ['d2q5', /d2q5 is a scalar.*Showing the stirred dye/, 'Stirred dye'],
      ['shallow-water', /(inlet|outlet) cannot serve shallow-water/, 'Shear layers'],
    ]) {
      if (scheme !== 'd2q25') await page.getByRole('combobox', { name: 'Scheme' }).selectOption(scheme);
      await page.getByText(`The kernel of ${scheme},`).waitFor();
      await eventually(async () => (await readingsOf(page)).Step).toBeGreaterThan(0);
      expect(await excuse()).toMatch(reason);
      expect(await page.getByLabel(scene).isChecked()).toBe(true);
    }
    await page.getByRole('combobox', { name: 'Scheme' }).selectOption('d1q3');
    await eventually(excuse).toMatch(/one dimension, and these flows need two or three\.$/);
  });

  test('a typed formula runs, and its parameter changes between steps', async () => {
    const page = await open('?scheme=d2q9#check');
    const reading = async (label) => (await readingsOf(page))[label];
    const velocities = 'velocities: [[0,0], [1,0], [-1,0], [0,1], [0,-1], [1,1], [-1,1], [1,-1], [-1,-1]]';
    await page
      .getByRole('textbox', { name: 'Scheme file' })
      .fill(`name: fixed\n${velocities}\nparameters: {nu: 0.1}\nrates: {shear: 1/(3*nu + 1/2)}`);
    await page.getByRole('tab', { name: 'Flow' }).click();
    await page.getByLabel('Channel').check();
    await page.getByText('viscosity of fixed in lattice units does not depend on omega: it is 0.1').waitFor();
    await eventually(() => reading('Error')).toBeLessThan(0.05);
    const step = await reading('Step');
    // A kernel that kept the old value would stay at twice the new curve.
    await viewOf(page).getByLabel('nu', { exact: true }).press('End');
    await eventually(() => reading('Reynolds number')).toBe(0.0248);
    expect(await reading('Step')).toBeGreaterThan(step);
    await eventually(() => reading('Error')).toBeLessThan(0.05);
  });

  test('threads share the work only on an isolated page, and change no bit, even on its main thread', async () => {
    const runOn = (page, counts) =>
      page.evaluate(`(async () => {
        const [{ createSimulation }, { kernel }] = await Promise.all([import('../browser-threads.js'), import('../kernels/d3q15.js')]);
        const initial = { velocity: ([x, y]) => [0.05 * Math.sin(y), 0.05 * Math.cos(x), 0] };
        const results = [];
        for (const threads of ${JSON.stringify(counts)}) {
          const simulation = await createSimulation(kernel, { size: [32, 24, 24], omega: 1.7, initial }, { backend: 'wasm', threads });
          await simulation.advance(101);
          const hash = await crypto.subtle.digest('SHA-256', (await simulation.populations()).slice());
          results.push([simulation.threads, String(new Uint8Array(hash))]);
          simulation.dispose();
        }
        return results;
      })()`);
    const bare = (isolated) => open('playground/licences.txt', { bare: true, isolated });
    const [[threads, hash]] = await runOn(await bare(false), [3]);
    expect(threads).toBe(1);
    expect(await runOn(await bare(true), [3])).toEqual([[3, hash]]);
  });
});
