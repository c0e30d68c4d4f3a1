// A user's project with the package in it. It knows nothing of the tree but what package.json says.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const PACKAGE = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(PACKAGE, JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8')).bin.momentforge);

export function project(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'momentforge-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(PACKAGE, join(cwd, 'node_modules/momentforge'));
  for (const [name, text] of Object.entries({ 'package.json': '{"type": "module"}', ...files })) {
    writeFileSync(join(cwd, name), text);
  }
  const run = (program, args, { input = '', status = 0 } = {}) => {
    const result = spawnSync(program, args, { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 26 });
    expect(result.status, `${args.join(' ')}\n${result.stderr}`).toBe(status);
    return result.stdout;
  };
  const command = (line, options) => run(process.execPath, [COMMAND, ...line.split(' ')], options);
  return {
    cwd,
    run,
    command,
    json: (line, options) => JSON.parse(command(line, options)),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

/** `keys` has spaces between its names, which may be paths such as `a.b` and `a[0].b`. */
export function expectKeys(value, keys) {
  for (const key of keys.split(/\s+/)) expect(value).toHaveProperty(key);
}
