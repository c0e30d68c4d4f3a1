/** What the thread that leads and its helpers say to each other, whether they are Node's workers or a browser's. */
import type { Driver, Pass } from '../cpu/driver.ts';
import type { Schedule } from '../cpu/schedule.ts';
import type { Workspace } from '../cpu/workspace.ts';
import type { Helpers } from './backend.ts';
import { createRelay, runRelay } from './relay.ts';
import { createDriver } from './thread.ts';

/** A helper answers this once it is ready for orders. */
interface Assignment {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly workspace: Workspace;
  readonly thread: number;
}

interface Order {
  readonly pass: Pass;
  readonly relay: Int32Array;
}

export type Message = Assignment | Order;

/** The leader's end of a worker. */
export interface Member {
  tell(message: Message): void;
  /** Waits for the answer, and rejects if the worker fails. */
  ask(message: Message): Promise<unknown>;
  dismiss(): void;
}

const forgotten = new FinalizationRegistry(dismiss);

function dismiss(members: readonly Member[]): void {
  for (const member of members) member.dismiss();
}

/** So that its tasks are not copied to every worker with every pass. */
function inSharedMemory(schedule: Schedule): Schedule {
  const tasks = new Int32Array(new SharedArrayBuffer(schedule.tasks.byteLength));
  tasks.set(schedule.tasks);
  return { ...schedule, tasks };
}

/** `mayNap` says whether the leader's own thread may block. */
export function hireTeam(
  recruit: () => Member,
  memory: WebAssembly.Memory,
  workspace: Workspace,
  mayNap: boolean,
): Helpers {
  const shared = new WeakMap<Schedule, Schedule>();
  const members = Array.from({ length: workspace.threads - 1 }, recruit);
  const helpers: Helpers = {
    async load(module) {
      await Promise.all(members.map((member, i) => member.ask({ module, memory, workspace, thread: i + 1 })));
    },
    run(pass, driver) {
      const schedule = shared.get(pass.schedule) ?? inSharedMemory(pass.schedule);
      shared.set(pass.schedule, schedule);
      const order: Order = { pass: { ...pass, schedule }, relay: createRelay(workspace.threads) };
      for (const member of members) member.tell(order);
      runRelay(order.relay, order.pass, driver, 0, mayNap);
    },
    dispose: () => dismiss(members),
  };
  forgotten.register(helpers, members);
  return helpers;
}

/** What a helper does with each message. */
export function follower(answer: () => void): (message: Message) => Promise<void> {
  let driver: Driver;
  let thread: number;
  return async (message) => {
    if ('pass' in message) return runRelay(message.relay, message.pass, driver, thread);
    thread = message.thread;
    driver = await createDriver(message.module, message.memory, message.workspace, thread);
    answer();
  };
}
