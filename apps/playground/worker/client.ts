/** The page's end of a worker. */
import type { Reply, Request, Tasks } from './main.ts';

type Input<K extends keyof Tasks> = Parameters<Tasks[K]>[0];
type Result<K extends keyof Tasks> = Awaited<ReturnType<Tasks[K]>>;

export function wasCancelled(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

/** Starts its worker when it is first needed. The worker keeps what it has derived, unless it is interrupted. */
export class Background {
  private worker: Worker | undefined;
  private readonly waiting = new Set<(error: Error) => void>();

  /** Tasks run in the order in which they were asked for. */
  run<K extends keyof Tasks>(task: K, input: Input<K>): Promise<Result<K>> {
    const { port1, port2 } = new MessageChannel();
    this.worker ??= this.start();
    this.worker.postMessage({ task, input } satisfies Request, [port2]);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      port1.onmessage = ({ data }: MessageEvent<Reply>) => {
        this.waiting.delete(reject);
        port1.close();
        if ('error' in data) reject(Object.assign(new Error(), data.error));
        else resolve(data.result as Result<K>);
      };
    });
  }

  /** Rejects the tasks that are under way. A derivation never looks up from its work, so its worker has to go. */
  cancel(): void {
    if (this.waiting.size > 0) this.stop(new DOMException('cancelled', 'AbortError'));
  }

  private start(): Worker {
    const worker = new Worker(new URL('./main.ts', import.meta.url), { type: 'module' });
    worker.onerror = ({ message }) => this.stop(new Error(`the worker failed: ${message ?? 'it did not load'}`));
    return worker;
  }

  private stop(reason: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }
}
