// Hosts the site under a sub-path with no special headers, and opens it in Chromium.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../support/chromium.ts';
import { ROOT } from '../../support/cli.ts';
import { buildSite } from './build.ts';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const PATIENCE = 100_000;

export const D2Q9 = 'velocities: [[0,0], [1,0], [-1,0], [0,1], [0,-1], [1,1], [-1,1], [1,-1], [-1,-1]]';

export const TEST_OPTIONS = { timeout: 1.5 * PATIENCE };

/** An assertion that is tried again until it holds. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 150 });

const SITE = join(ROOT, 'dist/playground');
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Has the site at /some/path/, and beside it the rest of dist/. Below /isolated/ it has the same with the headers. */
function host() {
  return createServer(({ url }, response) => {
    const path = url
      .replace(/\?.*/, '')
      .replace(/\/$/, '/index.html')
      .replace(/^\/isolated/, '');
    const file = path.startsWith('/some/path/')
      ? join(SITE, path.slice('/some/path'.length))
      : join(ROOT, 'dist', path);
    if (!existsSync(file)) return response.writeHead(404).end();
    const headers = {
      'content-type': TYPES[extname(file)] ?? 'text/plain',
      ...(url.startsWith('/isolated/') && ISOLATION),
    };
    response.writeHead(200, headers).end(readFileSync(file));
  }).listen(0, '127.0.0.1');
}

/**
 * Gives `open`. A test fails if its page throws, misses a file or asks for anything outside the site. A
 * `bare` path is one in dist/.
 */
export function useSite(flags = []) {
  let [server, browser, origin] = [];

  beforeAll(async () => {
    await buildSite();
    server = host();
    await once(server, 'listening');
    origin = `http://127.0.0.1:${server.address().port}/`;
    browser = await launchChromium(['--enable-unsafe-webgpu', ...flags]);
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  return async function open(
    path,
    { isolated = false, bare = false, visit = (page, url) => page.goto(url), ...options } = {},
  ) {
    const root = `${origin}${isolated ? 'isolated/' : ''}`;
    const site = bare ? root : `${root}some/path/`;
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const faults = [];
    context.setDefaultTimeout(PATIENCE);
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('request', (request) => request.url().startsWith(site) || faults.push(`asked for ${request.url()}`));
    context.on('response', (response) => response.ok() || faults.push(`missed ${response.url()}`));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await visit(page, site + path);
    if (!bare) await page.locator('.lattice').waitFor({ state: 'attached' });
    return page;
  };
}

export const viewOf = (page) => page.locator('[role=tabpanel]:not([hidden])');

export async function turnTo(page, name) {
  await page.getByRole('tab', { name }).click();
  await settled(page);
}

/** Until the view has all that it asked of its workers, but for a chart that fills in as it goes. */
export function settled(page) {
  return eventually(() => viewOf(page).locator('.stack[aria-busy=true]').count()).toBe(0);
}

/** The numbers in view, by their labels. */
export async function readingsOf(page) {
  const entries = await viewOf(page)
    .locator('.readings > div')
    .evaluateAll((list) => list.map(({ children: [label, value] }) => [label.textContent, value.textContent]));
  const numberIn = (text) => Number.parseFloat(text.replaceAll(',', '').replace(' × 10', 'e').replaceAll('−', '-'));
  return Object.fromEntries(entries.map(([label, text]) => [label, numberIn(text)]));
}

/** The page then runs at full speed to a developed flow, and pauses there. */
export const STILL = { reducedMotion: 'reduce' };

/** Holds the workers back while `prepare` sets the controls, so that no other flow is derived and run first. */
export function first(prepare, inWorkers) {
  return {
    ...STILL,
    async visit(page, url) {
      if (inWorkers) await runFirstInWorkers(page, inWorkers);
      const held = new Promise((resolve) => page.context().route('**/main-*.js', resolve, { times: 1 }));
      await page.goto(url);
      await prepare(page);
      await (await held).fallback();
    },
  };
}

function runFirstInWorkers(page, code) {
  return page.context().route('**/main-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${code};${await response.text()}` });
  });
}
