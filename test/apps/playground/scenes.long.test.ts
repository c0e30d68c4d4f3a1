import { describe, expect, test } from 'vitest';
import { noChromium } from '../../support/chromium.ts';
import { D2Q9, eventually, first, readingsOf, STILL, TEST_OPTIONS, useSite, viewOf } from './site.ts';

const HAS_TWO_CORES = "Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2, configurable: true })";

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

/** Asks the page's worker for the street on each back end. `gap` is the largest difference from the first's velocity. */
function streetsIn(page, steps) {
  return page.evaluate(
    async ([url, text, steps]) => {
      const worker = new Worker(url, { type: 'module' });
      const ask = (task, input) =>
        new Promise((resolve) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = ({ data }) => resolve(data.result ?? data.error);
          worker.postMessage({ task, input: { ...input, viscosity: 0.01, parameters: {} } }, [port2]);
        });
      const frames = [];
      for (const backend of ['wasm', 'webgpu']) {
        let frame = await ask('startFlow', { source: { text, overrides: {} }, scene: 'street', backend });
        while (frame.step < steps) frame = await ask('advanceFlow', { steps: steps - frame.step, milliseconds: 1e6 });
        frames.push(frame);
      }
      return frames.map(({ backend, step, forces, velocity }) => {
        const gap = velocity.reduce((most, value, i) => Math.max(most, Math.abs(value - frames[0].velocity[i])), 0);
        return { backend, step, lift: forces[0][1], gap };
      });
    },
    [page.workers()[0].url(), D2Q9, steps],
  );
}

describe.skipIf(noChromium)('flows in Chromium', TEST_OPTIONS, () => {
  const open = useSite();

  test('the cylinder sheds vortices, in light and dark, and WebGPU takes the same steps', async () => {
    const page = await open('?scheme=d2q9', STILL);
    await page.getByText('runs on WebAssembly').waitFor();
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

    // A software adapter would take half a minute to shed as many.
    const [wasm, webgpu] = await streetsIn(page, 200);
    expect([wasm.backend, webgpu.backend, webgpu.step]).toEqual(['wasm', 'webgpu', 200]);
    expect(Math.abs(wasm.lift)).toBeGreaterThan(1e-3);
    expect(webgpu.lift).toBeCloseTo(wasm.lift, 5);
    expect(webgpu.gap).toBeLessThan(1e-5);
  });

  test('a running flow follows the viscosity, pauses and restarts', async () => {
    const page = await open('?scheme=d2q9', {
      ...first((page) => page.getByLabel('Channel').check()),
      reducedMotion: 'no-preference',
    });
    const reading = async (label) => (await readingsOf(page))[label];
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
    const page = await open(
      '?scheme=d2q9',
      first(() => {}, 'delete WorkerNavigator.prototype.gpu'),
    );
    await page.getByText('runs on WebAssembly').waitFor();
    await page.getByLabel('Back end').selectOption('WebGPU');
    expect(await viewOf(page).getByRole('alert').textContent()).toMatch(/offers no WebGPU adapter/);
    expect(await page.locator('canvas').isVisible()).toBe(false);
  });

  test('the kernel that runs is the one on screen: SRT diverges where the cascade holds', async () => {
    const prepare = async (page) => {
      await page.getByLabel('Shear layers').check();
      await viewOf(page).getByRole('slider').press('Home');
    };
    const page = await open('?scheme=d2q9', { ...first(prepare, HAS_TWO_CORES), isolated: true });
    await page.getByText('288 × 96 cells, with 2 threads').waitFor();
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

  test('a cube that is paused turns by key and by drag, and can be sliced', async () => {
    const page = await open('?scheme=d3q15', {
      ...first((page) => page.getByLabel('Vortices in 3D').check()),
      reducedMotion: 'no-preference',
    });
    await page.getByText('48 × 48 × 48 cells').waitFor();
    await page.getByRole('button', { name: 'Pause' }).click();
    const [canvas, edges] = [page.locator('canvas'), () => page.locator('.cube path').getAttribute('d')];
    const picture = () => canvas.evaluate((own) => own.toDataURL());
    const steps = new Set();
    for (const change of [
      () => canvas.press('ArrowLeft'),
      () => canvas.dragTo(canvas, { targetPosition: { x: 200, y: 280 } }),
      () => page.getByLabel('Slice').check(),
    ]) {
      const before = [await edges(), await picture()];
      await change();
      await eventually(edges).not.toBe(before[0]);
      expect(await picture()).not.toBe(before[1]);
      steps.add((await readingsOf(page)).Step);
    }
    expect(steps.size).toBe(1);
  });

  test('a typed formula runs, and its parameter changes between steps', async () => {
    const page = await open('?scheme=d2q9#check');
    const reading = async (label) => (await readingsOf(page))[label];
    await page
      .getByRole('textbox', { name: 'Scheme file' })
      .fill(`name: fixed\n${D2Q9}\nparameters: {nu: 0.1}\nrates: {shear: 1/(3*nu + 1/2)}`);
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
