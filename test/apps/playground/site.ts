// Builds the site, hosts it under a sub-path with no special headers, and opens it in Chromium.
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { ROOT } from '../../support/cli.ts';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

export const noChromium = !executablePath && process.env.CI !== 'true';

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const PATIENCE = 200_000;

export const TEST_OPTIONS = { timeout: 1.5 * PATIENCE };

/** An assertion that is tried again until it holds. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 150 });

export function buildSite(options = {}) {
  return build({ root: join(ROOT, 'playground'), logLevel: 'warn', build: options });
}

function host(folder) {
  return createServer(({ url }, response) => {
    const file = join(folder, url.replace(/\?.*/, '').replace(/\/$/, '/index.html'));
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'text/plain' }).end(readFileSync(file));
  }).listen(0, '127.0.0.1');
}

/** Gives `open`. A test fails if its page throws, misses a file or asks for anything outside the site. */
export function useSite() {
  let [folder, server, browser, site] = [];

  beforeAll(async () => {
    if (!executablePath) throw new Error('chromium is not on the PATH');
    folder = mkdtempSync(join(tmpdir(), 'momentforge-'));
    await buildSite({ outDir: join(folder, 'some/path') });
    server = host(folder);
    await once(server, 'listening');
    site = `http://127.0.0.1:${server.address().port}/some/path/`;
    browser = await chromium.launch({ executablePath, args: [...QUIET, '--enable-unsafe-webgpu'] });
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
    if (folder) rmSync(folder, { recursive: true });
  });

  return async function open(path, options = {}) {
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
    await page.goto(site + path);
    await page.locator('.lattice').waitFor({ state: 'attached' });
    return page;
  };
}

export const viewOf = (page) => page.getByRole('tabpanel');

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
