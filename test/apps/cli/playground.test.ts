import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { BIN, expectRefusal, momentforge, ROOT } from '../../support/cli.ts';
import { buildSite } from '../playground/build.ts';

beforeAll(() => buildSite());

async function serve(...args) {
  const server = spawn(process.execPath, [BIN, 'playground', ...args]);
  onTestFinished(() => server.kill());
  const [line] = await once(server.stdout, 'data');
  return new URL(String(line));
}

test('serves the page and its files on loopback', async () => {
  const url = await serve('--port', '0');
  expect(url.hostname).toBe('127.0.0.1');
  const page = await (await fetch(`${url}?scheme=d2q9`)).text();
  const types = [...page.matchAll(/(?:src|href)="(.*?)"/g)].map(async ([, path]) => {
    const response = await fetch(new URL(path, url));
    return `${response.status} ${response.headers.get('content-type').replace(/;.*/, '')}`;
  });
  expect(new Set(await Promise.all(types))).toEqual(
    new Set(['200 image/svg+xml', '200 text/javascript', '200 text/css', '200 text/plain']),
  );
  const { headers } = await fetch(url);
  expect(['opener', 'embedder'].map((role) => headers.get(`cross-origin-${role}-policy`))).toEqual([
    'same-origin',
    'require-corp',
  ]);
  expect((await fetch(url, { method: 'POST' })).status).toBe(405);
});

test('the site carries its own licence and those of what it bundles', async () => {
  const text = await (await fetch(`${await serve('--port', '0')}licences.txt`)).text();
  expect(text).toContain(readFileSync(join(ROOT, 'LICENSE'), 'utf8').trim());
  for (const name of ['mathjs', 'wabt', 'temml', '@codemirror/view', '@fontsource/stix-two-math']) {
    expect(text).toMatch(new RegExp(`^${name} \\d.*\\n\\n\\s*[^-\\s]`, 'm'));
  }
});

test('serves nothing outside its folder', async () => {
  const { hostname, port } = await serve('--port', '0');
  // fetch would tidy these paths before it sent them.
  for (const path of [
    '/../cli.js',
    '/assets/../../../package.json',
    '/%2e%2e/cli.js',
    '/..\\cli.js',
    '/assets',
    '/%',
  ]) {
    const [response] = await once(get({ hostname, port, path }), 'response');
    expect(response.resume().statusCode, path).toBe(404);
  }
});

test('refuses a port that is in use or is no port', async () => {
  const { port } = await serve('--port', '0');
  expectRefusal(await momentforge(['playground', '--port', port]), `port ${port}: it is in use`);
  for (const bad of ['65536', '-1', 'http'])
    expectRefusal(await momentforge(['playground', '--port', bad]), /0 to 65535/);
});

test('with no --port, a second one finds a port of its own', async () => {
  const [first, second] = [await serve(), await serve()];
  expect(second.port).not.toBe(first.port);
  expect((await fetch(second)).ok).toBe(true);
});
