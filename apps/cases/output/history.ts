/**
 * A CSV file that gains rows as a run goes on. They gather in `NAME.part`, where they can be watched, and replace `NAME`
 * only when they are published: so a run that diverges spoils no earlier result.
 */
import { appendFileSync, createReadStream, existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { fileError, writeWhole } from '../../../common/files.ts';
import { partPath } from './plan.ts';

async function* linesOf(path: string): AsyncGenerator<string> {
  const input = createReadStream(path);
  try {
    for await (const line of createInterface({ input })) if (line.trim()) yield line;
  } finally {
    input.destroy();
  }
}

export class History {
  private readonly path: string;
  private readonly draft: string;
  /** For each column of the file, which value of a new row it has, or −1. */
  private order: readonly number[] = [];
  /** Whether the file has rows that the draft lacks. */
  private hasMore = false;

  constructor(path: string) {
    this.path = path;
    this.draft = partPath(path);
  }

  /** A run that resumes at `step` keeps the rows that led up to it. Columns that it adds are empty in those. */
  open(columns: readonly string[], step: number): Promise<void> {
    return writeWhole(this.draft, this.earlierRows(columns, step));
  }

  add(rows: readonly (readonly (string | number)[])[]): void {
    try {
      appendFileSync(this.draft, rows.map((row) => `${this.order.map((index) => row[index]).join(',')}\n`).join(''));
    } catch (error) {
      throw fileError('write', this.draft, error);
    }
  }

  /** A resume from an older checkpoint than the last may never make the later rows again, so their file is kept. */
  async publish(): Promise<void> {
    if (this.hasMore) {
      let count = 1;
      while (existsSync(`${this.path}.${count}.bak`)) count++;
      await writeWhole(`${this.path}.${count}.bak`, createReadStream(this.path));
      this.hasMore = false;
    }
    await writeWhole(this.path, createReadStream(this.draft));
  }

  async close(): Promise<void> {
    await this.publish();
    await rm(this.draft);
  }

  private async *earlierRows(columns: readonly string[], step: number): AsyncGenerator<string> {
    const lines = step > 0 && existsSync(this.path) ? linesOf(this.path) : undefined;
    const header: string | undefined = (await lines?.next())?.value;
    const earlier = header?.startsWith('step,') ? header.split(',') : [];
    const all = [...new Set([...earlier, ...columns])];
    this.order = all.map((column) => columns.indexOf(column));
    let text = `${all.join(',')}\n`;
    this.hasMore = header !== undefined && earlier.length === 0;
    for await (const line of lines ?? []) {
      if (earlier.length > 0 && Number.parseInt(line, 10) <= step)
        text += `${line}${','.repeat(all.length - earlier.length)}\n`;
      else this.hasMore = true;
      if (text.length < 2 ** 16) continue;
      yield text;
      text = '';
    }
    yield text;
  }
}
