/** `npm run build`: makes dist/ afresh, with the JavaScript, its types, the JSON Schemas and the playground. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'vite';
import { bundle } from './bundle.ts';

async function declareTypes(): Promise<void> {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const compiler = spawn(process.execPath, [tsc, '--project', 'scripts/tsconfig.types.json'], { stdio: 'inherit' });
  const [status] = await once(compiler, 'exit');
  if (status !== 0) process.exitCode = 1;
}

// The first `npx momentforge` in a checkout runs this as `prepare`, perhaps while other ranks or runs are using dist/.
const { npm_command: command, npm_lifecycle_event: event } = process.env;
if (command === 'exec' && event === 'prepare' && existsSync('dist/cli.js')) process.exit();

rmSync('dist', { recursive: true, force: true });
await Promise.all([declareTypes(), bundle(), build({ root: 'apps/playground', logLevel: 'warn' })]);
