/** Serves the built playground on loopback. */
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { packageRoot } from '#assets';
import { InputError } from '../../../../common/errors.ts';

const HOST = '127.0.0.1';
/** A browser keeps the user's edits by port, so it should be the same each time. */
const USUAL_PORT = 2715;

const TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.woff2': 'font/woff2',
};

/** These isolate the page, which lets its threads share memory. */
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

const REASONS: Readonly<Record<string, string>> = { EADDRINUSE: 'it is in use', EACCES: 'permission denied' };

/** The files are read once, by their URLs. A request only looks one up, so it cannot reach any other file. */
function readSite(folder: string): Map<string, Buffer> {
  if (!existsSync(join(folder, 'index.html'))) {
    throw new InputError(`the playground is missing from ${folder}; "npm run build" makes it`);
  }
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map(files.map((name) => [`/${name.replaceAll(sep, '/')}`, readFileSync(join(folder, name))]));
}

function serve(site: ReadonlyMap<string, Buffer>): RequestListener {
  return ({ method, url = '/' }, response) => {
    const path = url.replace(/\?.*/, '').replace(/^\/$/, '/index.html');
    const content = site.get(path);
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else if (!content) response.writeHead(404, { 'content-type': TYPES['.txt'] }).end('Not found\n');
    else response.writeHead(200, { 'content-type': type, ...ISOLATION }).end(content);
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot serve on port ${port}: ${REASONS[code] ?? message}; choose another with --port`);
  }
}

export async function playground(port?: number): Promise<void> {
  const server = createServer(serve(readSite(join(packageRoot, 'dist', 'playground'))));
  if (port === undefined) await listen(server, USUAL_PORT).catch(() => listen(server, 0));
  else await listen(server, port);
  console.log(`http://${HOST}:${(server.address() as AddressInfo).port}/`);
  console.error('The playground is open at that address. Ctrl+C stops it.');
}
