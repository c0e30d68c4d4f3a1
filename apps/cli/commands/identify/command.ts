/** Runs a user's command on some input, and turns each way in which it can fail into a message. */
import { spawn } from 'node:child_process';
import { InputError } from '../../../../common/errors.ts';

const MOST_BYTES = 64_000_000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function runCommand(command: string, input: string, seconds: number): Promise<Uint8Array> {
  // In a group of its own, so that whatever the shell starts ends with it.
  const child = spawn(command, { shell: true, detached: process.platform !== 'win32' });
  const output: Buffer[] = [];
  let [size, errors] = [0, ''];

  function stop(): void {
    try {
      process.kill(-(child.pid as number), 'SIGKILL');
    } catch {
      child.kill('SIGKILL');
    }
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  }
  function passOn(signal: NodeJS.Signals): void {
    stop();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.once(signal, passOn);

  let timer: NodeJS.Timeout;
  return new Promise<Uint8Array>((resolve, reject) => {
    const fail = (what: string): void => {
      const last = errors.trim().split('\n').slice(-5).join('\n  | ');
      reject(new InputError(`--command: ${what}${last && `\n  | ${last}`}`));
    };
    const abandon = (what: string): void => {
      fail(what);
      stop();
    };
    timer = setTimeout(() => {
      const lines = Buffer.concat(output).toString().split('\n').length - 1;
      abandon(
        `it timed out after ${seconds} s, with ${lines} of ${input.split('\n').length - 1} lines written; ` +
          'it must stop when its input ends, and if it is only slow, raise --timeout',
      );
    }, 1000 * seconds);
    child.stdout.on('data', (chunk: Buffer) => {
      output.push(chunk);
      size += chunk.length;
      if (size > MOST_BYTES)
        abandon('it writes without end; it must write one line for each that it reads, and then stop');
    });
    child.stderr.on('data', (chunk: Buffer) => {
      errors = (errors + chunk).slice(-2000);
    });
    child.on('error', (error) => fail(`it could not be started: ${error.message}`));
    child.on('close', (status, signal) => {
      if (status === 0) resolve(Buffer.concat(output));
      else fail(signal ? `it crashed with ${signal}` : `it failed with exit status ${status}`);
    });
    // A command that leaves without reading shows in its status, or in its answers.
    child.stdin.on('error', () => undefined).end(input);
  }).finally(() => {
    clearTimeout(timer);
    for (const signal of SIGNALS) process.off(signal, passOn);
  });
}
