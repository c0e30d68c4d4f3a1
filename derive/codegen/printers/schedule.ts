/** Orders statements so that few values are alive at a time, which spares registers. The stages stay in order. */
import { groupBy } from '../../../common/collections.ts';
import type { Statement } from './statements.ts';

export function schedule(statements: readonly Statement[]): Statement[] {
  const pending = new Set(statements.map(({ name }) => name));
  const users = new Map<string, Statement[]>();
  for (const statement of statements) {
    for (const name of statement.reads) users.set(name, [...(users.get(name) ?? []), statement]);
  }
  const readers = new Map([...users].map(([name, { length }]) => [name, length]));
  /** When each value was last made or read. An input is loaded when it is first read. */
  const touched = new Map<string, number>();

  const ordered: Statement[] = [];
  // A statement is better the fewer values it leaves alive, and then the fresher its operands are.
  const costOf = ({ name, reads }: Statement): number => {
    let [growth, freshest] = [readers.has(name) ? 1 : 0, 0];
    for (const read of reads) {
      growth += Number(!touched.has(read)) - Number(readers.get(read) === 1);
      freshest = Math.max(freshest, touched.get(read) ?? 0);
    }
    return growth - freshest / (statements.length + 1);
  };

  for (const [, waiting] of [...groupBy(statements, ({ stage }) => stage)].sort(([a], [b]) => a - b)) {
    const places = new Map(waiting.map((statement, place) => [statement, place]));
    const isReady = ({ reads }: Statement): boolean => !reads.some((read) => pending.has(read));
    // They stay in their first order, which breaks ties.
    const ready = waiting.filter(isReady);
    while (ready.length > 0) {
      const costs = ready.map(costOf);
      const [next] = ready.splice(costs.indexOf(Math.min(...costs)), 1);
      ordered.push(next);
      pending.delete(next.name);
      for (const freed of users.get(next.name)?.filter((user) => places.has(user) && isReady(user)) ?? []) {
        const before = ready.findLastIndex((other) => (places.get(other) as number) < (places.get(freed) as number));
        ready.splice(before + 1, 0, freed);
      }
      for (const name of [next.name, ...next.reads]) touched.set(name, ordered.length);
      for (const read of next.reads) readers.set(read, (readers.get(read) as number) - 1);
    }
  }
  return ordered;
}
