/** The worker: all that takes time happens here. It answers each request on the port that comes with it. */
import { judgePaper, judgeText } from './audit.ts';
import { readCatalogue } from './catalogue.ts';
import { advanceFlow, startFlow } from './flow.ts';
import { deriveOutline, emitCode, readScheme } from './scheme.ts';
import { findSpeedLimit, findStability } from './stability.ts';
import { describeTransport } from './transport.ts';

const TASKS = {
  readCatalogue,
  readScheme,
  deriveOutline,
  emitCode,
  judgeText,
  judgePaper,
  describeTransport,
  findStability,
  findSpeedLimit,
  startFlow,
  advanceFlow,
};

export type Tasks = typeof TASKS;

export interface Request {
  readonly task: keyof Tasks;
  readonly input: unknown;
}

/** An error loses its class on the way to the page, so its name goes in its place. */
export type Reply = { readonly result: unknown } | { readonly error: { name: string; message: string } };

async function answer({ task, input }: Request): Promise<Reply> {
  try {
    return { result: await TASKS[task](input as never) };
  } catch (error) {
    const { name, message } = error as Error;
    return { error: { name, message } };
  }
}

let latest: Promise<void> = Promise.resolve();

addEventListener('message', ({ data, ports: [port] }: MessageEvent<Request>) => {
  latest = latest.then(async () => {
    const reply = await answer(data);
    // A picture on the GPU is handed over, as a copy could bring it back from there.
    const parts = 'result' in reply ? Object.values(reply.result ?? {}) : [];
    port.postMessage(
      reply,
      parts.filter((part) => part instanceof ImageBitmap),
    );
  });
});
