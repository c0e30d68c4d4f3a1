/**
 * Keeps compiled libraries, for each user. A library is code that we run, so the cache must be the user's alone, and a
 * file is named by the hash of its content and appears by a rename: no race or damage can yield a bad one.
 */
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';

function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

function isPrivate({ uid, mode }: { uid: number; mode: number }): boolean {
  return !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
}

/** The folder for one key, unless it cannot be made or others could write to it. */
function folderFor(key: string): string | undefined {
  try {
    const { XDG_CACHE_HOME: home = '' } = process.env;
    const root = join(isAbsolute(home) ? home : join(homedir(), '.cache'), 'momentforge');
    mkdirSync(root, { recursive: true, mode: 0o700 });
    if (!isPrivate(statSync(root))) return undefined;
    const folder = join(root, hashOf(key));
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return isPrivate(lstatSync(folder)) ? folder : undefined;
  } catch {
    return undefined;
  }
}

function nameOf(path: string): string {
  return `${hashOf(readFileSync(path))}.so`;
}

function draftIn(folder: string | undefined): string | undefined {
  try {
    return folder && mkdtempSync(join(folder, 'draft-'));
  } catch {
    return undefined;
  }
}

/** Hands `use` the library for a key, which `build` writes if need be. With no usable cache, it is built every time. */
export async function withCached<T>(
  key: string,
  build: (path: string) => Promise<void>,
  use: (path: string) => T,
): Promise<T> {
  const folder = folderFor(key);
  const sound =
    folder && readdirSync(folder).find((name) => name.endsWith('.so') && name === nameOf(join(folder, name)));
  if (sound) return use(join(folder, sound));

  const cachedDraft = draftIn(folder);
  const draft = cachedDraft ?? mkdtempSync(join(tmpdir(), 'momentforge-'));
  try {
    const built = join(draft, 'library.so');
    await build(built);
    if (!folder || !cachedDraft) return use(built);
    const path = join(folder, nameOf(built));
    renameSync(built, path);
    return use(path);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
