// Installs the package outside the checkout, as users do. It needs the registry and takes minutes, so it has a command
// of its own, `npm run test:package`, which CI runs.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { expectRefusal, ROOT, scratch } from '../support/cli.ts';

const PROJECT = {
  'package.json': '{"name": "user", "private": true, "type": "module"}',
  'box.yaml': 'scheme: d3q27\nsize: [32, 32, 32]\nomega: 1.5\nforce: [1e-5, 0, 0]\nsteps: 20',
  'index.html': '<script type="module" src="./main.ts"></script>',
  'main.ts': `import { kernel } from 'momentforge/kernels/d3q27';
    import { createSimulation } from 'momentforge/runtime';
    const simulation = await createSimulation(kernel, { size: [8, 8, 8], omega: 1.5 });
    await simulation.advance(1);`,
  'node.ts': `import { builtinScheme, createSimulation, deriveKernel, type Simulation } from 'momentforge';
    import { derivationOf } from 'momentforge/derive';
    export const flow: Simulation = await createSimulation(deriveKernel(builtinScheme('d2q9')), { size: [8, 8], omega: 1 });
    // @ts-expect-error The declarations are precise enough to refuse this.
    export const wrong: string = derivationOf(builtinScheme('d2q9')).isotropy;`,
};

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function install(source) {
  const cwd = scratch(PROJECT);
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  return cwd;
}

function expectWorking(cwd) {
  const momentforge = (...args) => run(cwd, 'npx', '--no', 'momentforge', ...args);
  momentforge('generate', 'd3q15');
  expect(readFileSync(join(cwd, 'generated/d3q15.ts'))).toEqual(readFileSync(join(ROOT, 'generated/d3q15.ts')));
  expect(JSON.parse(momentforge('verify', '--json')).formulas).toHaveLength(378);
  for (const backend of ['wasm', 'c']) {
    const result = JSON.parse(momentforge('run', 'box.yaml', '--backend', backend, '--threads', '2', '--json'));
    expect(result).toMatchObject({ steps: 20, backend, threads: 2 });
  }
  expect(existsSync(join(cwd, 'node_modules/momentforge/dist/playground/index.html'))).toBe(true);
}

test('from npm pack', async () => {
  const folder = scratch();
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  const cwd = install(join(folder, readdirSync(folder)[0]));
  expectWorking(cwd);

  // Dawn is not installed, and asking for it says how to get it.
  expect(existsSync(join(cwd, 'node_modules/webgpu'))).toBe(false);
  const args = ['--no', 'momentforge', 'run', 'box.yaml', '--backend', 'webgpu'];
  expectRefusal(spawnSync('npx', args, { cwd, encoding: 'utf8' }), /npm install webgpu/);

  const strict = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2023'];
  run(cwd, join(ROOT, 'node_modules/.bin/tsc'), ...strict, 'main.ts', 'node.ts');

  const { output } = await build({ root: cwd, configFile: false, logLevel: 'silent', build: { write: false } });
  const chunks = output.filter(({ type }) => type === 'chunk');
  const foreign = chunks
    .flatMap(({ moduleIds }) => moduleIds)
    .filter((id) => /node:|browser-external|node_modules\/(?!momentforge\/)/.test(id));
  expect(foreign).toEqual([]);
  const code = chunks.map((chunk) => chunk.code).join('');
  expect(code).toContain('workgroup_size');
  // The kernel's shaders are plain text. A page that took in the derivation would be several times this.
  expect(gzipSync(code).length).toBeLessThan(110_000);
});

test('from a git URL', () => {
  expectWorking(install(`git+${pathToFileURL(ROOT)}`));
});
