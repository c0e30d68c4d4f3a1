/** `npm run scaling`: the table of docs/mpi.md. It measures the busiest rank of a large job, and models the job. */

import { loneRank } from '../apps/validation/lone-rank.ts';
import { deriveKernel } from '../derive/codegen/kernel.ts';
import { builtinScheme } from '../derive/frontend/builtin.ts';
import { product, sizeOf, volumeOf } from '../runtime/grid/box.ts';
import { cutForRanks } from '../runtime/grid/domain.ts';
import { createSimulation } from '../runtime/index.ts';

const FLOW = { size: [512, 512, 512], omega: 1.8, force: [1e-6, 0, 0] };
const RANKS = [16, 64, 256, 1000];
const UPDATES = 2e8;

/** Assumed: 32 ranks share a link of 100 Gbit/s, and every message goes through it. */
const NETWORK = { bytesPerSecond: 12.5e9 / 32, latency: 2e-6 };

const kernel = deriveKernel(builtinScheme('d3q27'));

async function rowFor(ranks: number): Promise<string[]> {
  const { blocks } = cutForRanks(FLOW.size, ranks);
  const largest = blocks.reduce((a, b) => (volumeOf(b) > volumeOf(a) ? b : a));
  let messages: number[] = [];
  const world = loneRank(blocks.indexOf(largest), ranks, (outgoing) => {
    messages = outgoing.map(({ values }) => values.byteLength);
    return {};
  });
  const simulation = await createSimulation(kernel, FLOW, { backend: 'c', threads: 1, world });
  await simulation.advance(2);
  const [steps, start] = [Math.ceil(UPDATES / volumeOf(largest)), performance.now()];
  await simulation.advance(steps);
  const computing = (performance.now() - start) / 1000 / steps;
  simulation.dispose();

  const bytes = messages.reduce((a, b) => a + b);
  const sending = messages.length * NETWORK.latency + bytes / NETWORK.bytesPerSecond;
  const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en');
  const mlups = (seconds: number): string => figure(product(FLOW.size) / seconds / 1e6);
  return [
    figure(ranks),
    sizeOf(largest).join(' × '),
    ...[messages.length, bytes / 1e6, computing * 1000, sending * 1000].map(figure),
    `${mlups(computing + sending)} to ${mlups(Math.max(computing, sending))}`,
  ];
}

console.log('| Ranks | Block | Messages | Sent, MB | Computing, ms | Sending, ms (model) | MLUPS (model) |');
console.log('|---|---|---|---|---|---|---|');
for (const ranks of RANKS) console.log(`| ${(await rowFor(ranks)).join(' | ')} |`);
