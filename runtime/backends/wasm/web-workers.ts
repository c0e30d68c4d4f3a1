/** A browser's workers as the helpers of the `wasm` back end. They can share memory only on an isolated page. */
import { UnavailableError } from '../backend.ts';
import type { Host } from './backend.ts';
import { hireTeam, type Member } from './team.ts';

function recruit(): Member {
  // Bundlers find a worker by this very spelling.
  const worker = new Worker(new URL('./web-worker.js', import.meta.url), { type: 'module' });
  const failure = new Promise<string>((resolve) => {
    worker.onerror = ({ message }) => resolve(message ?? 'its script did not load');
  });
  return {
    tell: (message) => worker.postMessage(message),
    ask: (message) =>
      new Promise((resolve, reject) => {
        worker.onmessage = resolve;
        worker.postMessage(message);
        void failure.then((reason) => reject(new UnavailableError(`a thread failed: ${reason}; set threads to 1`)));
      }),
    dismiss: () => worker.terminate(),
  };
}

export const WEB_HOST: Host = {
  // A page's main thread, which alone has a document, may not block.
  hireHelpers: (memory, workspace) => hireTeam(recruit, memory, workspace, typeof document === 'undefined'),
  preferHugePages: async () => {},
};
