/** `momentforge playground`: serves the page that derives and runs kernels in a browser. */
import { type Command, InvalidArgumentError } from 'commander';

const EXAMPLES = `
Examples:
  momentforge playground
  momentforge playground --port 8080`;

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

export function register(program: Command): void {
  program
    .command('playground')
    .summary('derive, analyse and run kernels in a browser')
    .description('Serve the playground to this machine alone, and print its URL. Ctrl+C stops it.')
    .option('--port <n>', 'the port on 127.0.0.1; 0 takes any (default: 2715, or any if that is in use)', parsePort)
    .addHelpText('after', EXAMPLES)
    .action(async ({ port }: { port?: number }) => (await import('./action.ts')).playground(port));
}
