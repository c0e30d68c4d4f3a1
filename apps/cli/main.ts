/** The command as a process: what it says while it works, and what a closed stream means to it. */
import { setFlagsFromString } from 'node:v8';
import { listenForProgress } from '../../common/progress.ts';
import { execute } from './program.ts';

// Node 20 optimises much code that a derivation is about to leave for good, which takes a third of its time.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=400000');

// Work that is over within a few seconds stays silent, and longer work gets a line now and then.
let quietUntil = performance.now() + 3000;
listenForProgress((doing) => {
  if (performance.now() < quietUntil) return;
  quietUntil = performance.now() + 2000;
  console.error(`${doing} …`);
});

// A reader such as `head`, or a terminal, may leave before we have finished. The files are still wanted.
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || error.code === 'EIO') return;
  console.error(`error: cannot write to standard output: ${error.message}`);
  process.exitCode = 2;
});

await execute(process.argv.slice(2));
