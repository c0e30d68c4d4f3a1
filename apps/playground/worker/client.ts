/** The page's end of a worker. */
import type { Reply, Request, Tasks } from './main.ts';

type Input<K extends keyof Tasks> = Parameters<Tasks[K]>[0];
type Result<K extends keyof Tasks> = Awaited<ReturnType<Tasks[K]>>;

export function wasCancelled(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

/** Workers with nothing to do. Each keeps what it has derived, so a view mostly finds its scheme ready. */
const idle: Worker[] = [];

/** Borrows a worker for as long as it has tasks, or for good if it `keeps` something there, as a running flow does. */
export class Background {
  private readonly keeps: boolean;
  private worker: Worker | undefined;
  private readonly waiting = new Set<(error: Error) => void>();

  constructor({ keeps = false }: { readonly keeps?: boolean } = {}) {
    this.keeps = keeps;
  }

  /** Tasks run in the order in which they were asked for. */
  run<K extends keyof Tasks>(task: K, input: Input<K>): Promise<Result<K>> {
    const { port1, port2 } = new MessageChannel();
    this.worker ??= this.borrow();
    this.worker.postMessage({ task, input } satisfies Request, [port2]);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      port1.onmessage = ({ data }: MessageEvent<Reply>) => {
        port1.close();
        if (this.waiting.delete(reject) && this.waiting.size === 0 && !this.keeps) this.giveBack();
        if ('error' in data) reject(Object.assign(new Error(), data.error));
        else resolve(data.result as Result<K>);
      };
    });
  }

  /** Rejects the tasks that are under way. A derivation never looks up from its work, so its worker has to go. */
  cancel(): void {
    if (this.waiting.size > 0) this.stop(new DOMException('cancelled', 'AbortError'));
  }

  private borrow(): Worker {
    const worker = idle.pop() ?? new Worker(new URL('./main.ts', import.meta.url), { type: 'module' });
    worker.onerror = ({ message }) => this.stop(new Error(`the worker failed: ${message ?? 'it did not load'}`));
    return worker;
  }

  private giveBack(): void {
    if (this.worker) idle.push(Object.assign(this.worker, { onerror: null }));
    this.worker = undefined;
  }

  private stop(reason: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }
}
