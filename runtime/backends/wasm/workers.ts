/** Node's worker threads as the helpers of the `wasm` back end. Idle ones do not keep the process alive. */
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Workspace } from '../cpu/workspace.ts';
import type { Helpers } from './backend.ts';
import { hireTeam, type Member } from './team.ts';

function spawn(): Worker {
  // The parent's flags, such as --input-type, may not suit a worker.
  const options = { execArgv: [] };
  if (!import.meta.url.endsWith('.ts')) return new Worker(new URL('./worker.js', import.meta.url), options);
  // Run from source, a worker has to load TypeScript by itself.
  const loader = join(createRequire(import.meta.url).resolve('tsx/esm/api'), '../index.mjs');
  const [tsx, entry] = [pathToFileURL(loader), new URL('./worker.ts', import.meta.url)].map((url) =>
    JSON.stringify(url),
  );
  const script = `import(${tsx}).then(({ register }) => register()).then(() => import(${entry}));`;
  return new Worker(script, { ...options, eval: true });
}

function recruit(): Member {
  const worker = spawn();
  worker.unref();
  return {
    tell: (message) => worker.postMessage(message),
    async ask(message) {
      worker.ref();
      worker.postMessage(message);
      await once(worker, 'message');
      worker.unref();
    },
    dismiss: () => void worker.terminate(),
  };
}

export function hireWorkers(memory: WebAssembly.Memory, workspace: Workspace): Helpers {
  return hireTeam(recruit, memory, workspace, true);
}
