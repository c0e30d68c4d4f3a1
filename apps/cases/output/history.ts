/**
 * A CSV file that gains rows as a run goes on. They gather in `NAME.part`, where they can be watched, and replace `NAME`
 * only when they are published: so a run that diverges spoils no earlier result.
 */
import { appendFileSync, createReadStream, existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { fileError, writeWhole } from '../../../common/files.ts';
import { partPath } from './plan.ts';

/** The header, and then the rows that the file already has up to `step`. Each row begins with its step. */
async function* linesUpTo(path: string, header: string, step: number): AsyncGenerator<string> {
  let text = `${header}\n`;
  if (step > 0 && existsSync(path)) {
    let matches: boolean | undefined;
    for await (const line of createInterface({ input: createReadStream(path) })) {
      matches ??= line === header;
      if (matches && Number.parseInt(line, 10) <= step) text += `${line}\n`;
      if (text.length < 2 ** 16) continue;
      yield text;
      text = '';
    }
  }
  yield text;
}

export class History {
  private readonly path: string;
  private readonly draft: string;

  constructor(path: string) {
    this.path = path;
    this.draft = partPath(path);
  }

  /** A run that resumes at `step` keeps the rows that led up to it. */
  open(columns: readonly string[], step: number): Promise<void> {
    return writeWhole(this.draft, linesUpTo(this.path, columns.join(','), step));
  }

  add(rows: readonly (readonly (string | number)[])[]): void {
    try {
      appendFileSync(this.draft, rows.map((row) => `${row.join(',')}\n`).join(''));
    } catch (error) {
      throw fileError('write', this.draft, error);
    }
  }

  publish(): Promise<void> {
    return writeWhole(this.path, createReadStream(this.draft));
  }

  async close(): Promise<void> {
    await this.publish();
    await rm(this.draft);
  }
}
