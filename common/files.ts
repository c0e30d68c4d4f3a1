/** A user's files on disk: read with plain errors, and written whole or not at all. */
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { mkdir, open, readdir, realpath, rename, rm } from 'node:fs/promises';
import { constants } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError, within } from './errors.ts';
import { decodeText } from './text.ts';

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'your disk quota is used up',
  EEXIST: 'a file stands where a folder is needed',
  EFBIG: 'the file would be larger than is allowed',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a file stands where a folder is needed',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

/** Rewords an error of the file system as bad input. Any other error is returned as it is. */
export function fileError(verb: 'read' | 'write', path: string, error: unknown): unknown {
  const { code, errno, syscall, message } = error as NodeJS.ErrnoException;
  if (!code || (!syscall && code !== 'ERR_INVALID_ARG_VALUE')) return error;
  // Node has no name for some errors, but the system has.
  const name = Object.entries(constants.errno).find(([, number]) => number === -(errno ?? 0))?.[0] ?? '';
  return new InputError(`cannot ${verb} ${path}: ${REASONS[code] ?? REASONS[name] ?? message}`, { cause: error });
}

export function readBytes(path: string, limit: number): Uint8Array {
  try {
    const stats = statSync(path);
    if (stats.size > limit) throw new InputError(`${path} is too large: ${stats.size} bytes, and at most ${limit}`);
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export function readText(path: string, isLenient = false): string {
  const bytes = readBytes(path, 4_000_000);
  return within(path, () => decodeText(bytes, isLenient));
}

/** Node's recursive `mkdir` never returns where a folder that exists takes no children, such as one that was deleted. */
async function makeFolder(path: string): Promise<void> {
  if (existsSync(path) || path === dirname(path)) return;
  await makeFolder(dirname(path));
  await mkdir(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
  });
}

type Chunk = string | Uint8Array;

/** Removes what a killed `writeWhole` left beside `path`, for the files that `isOurs` knows by name. */
export async function clearDrafts(path: string, isOurs: (name: string) => boolean): Promise<void> {
  const target = await realpath(path).catch(() => path);
  for (const draft of await readdir(dirname(target)).catch(() => [])) {
    const [, name] = /^\.(.*)\.[0-9a-f]{8}\.tmp$/s.exec(draft) ?? [];
    if (name && (name === basename(target) || isOurs(name)))
      await rm(join(dirname(target), draft), { force: true }).catch(() => undefined);
  }
}

/** Writes beside `path` and then renames, so that a failure or a kill leaves the old file whole. Makes folders. */
export async function writeWhole(path: string, content: Chunk | Iterable<Chunk> | AsyncIterable<Chunk>): Promise<void> {
  // A link stays a link, and what it points at is replaced.
  const target = await realpath(path).catch(() => path);
  const draft = join(dirname(target), `.${basename(target)}.${randomBytes(4).toString('hex')}.tmp`);
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  try {
    const old = statSync(target, { throwIfNoEntry: false });
    if (old && !old.isFile() && !old.isDirectory())
      throw new InputError(`cannot write ${path}: it is not a plain file`);
    await makeFolder(dirname(path));
    const file = await open(draft, 'wx');
    try {
      for await (const chunk of chunks) await file.writeFile(chunk);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError('write', path, error);
  }
}
