/**
 * Calls take effect in the order in which they were made, whether or not each was awaited. What a call has to hear from
 * a device is put off while other calls are waiting, so that calls made together share one round trip.
 */

/** Puts off a task that waits for a device. The call ends after its tasks, and fails if one of them does. */
export type Defer = (task: () => Promise<void>) => void;

export class Turns {
  private latest: Promise<void> = Promise.resolve();
  private waiting = 0;
  private readonly deferred: (() => unknown)[] = [];

  take<T>(call: (defer: Defer) => Promise<T>): Promise<T> {
    this.waiting++;
    return new Promise((resolve, reject) => {
      this.latest = this.latest.then(async () => {
        const end = await call((task) => this.deferred.push(() => task().catch(reject))).then(
          (result) => () => resolve(result),
          (error) => () => reject(error),
        );
        const isAlone = this.deferred.push(end) === 1;
        if (--this.waiting === 0 || isAlone) await this.catchUp();
      });
    });
  }

  /** For a call that cannot go on until all that was put off is done. */
  async catchUp(): Promise<void> {
    for (const task of this.deferred.splice(0)) await task();
  }
}
