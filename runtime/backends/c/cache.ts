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

/** No compiler takes so long, so an older draft is one that a killed process left. */
const STALE_MILLISECONDS = 3_600_000;

/** What a compiler or the loader says of a folder that is full, read-only or mounted noexec. */
const FOLDER_FAULT =
  /space|quota|too large|map segment|not permitted|denied|read-only|no such file|not a directory|-122/i;

type Build = (path: string) => Promise<void>;

async function withDraft<T>(prefix: string, build: Build, use: (path: string) => T): Promise<T> {
  const draft = mkdtempSync(prefix);
  try {
    const built = join(draft, 'library.so');
    await build(built);
    return use(built);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

async function fromCache<T>(folder: string, build: Build, use: (path: string) => T): Promise<T> {
  const names = readdirSync(folder);
  for (const draft of names.filter((name) => name.startsWith('draft-')).map((name) => join(folder, name))) {
    const age = Date.now() - (statSync(draft, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (age > STALE_MILLISECONDS) rmSync(draft, { recursive: true, force: true });
  }
  const sound = names.find((name) => name.endsWith('.so') && name === nameOf(join(folder, name)));
  if (sound) return use(join(folder, sound));
  return withDraft(join(folder, 'draft-'), build, (built) => {
    const path = join(folder, nameOf(built));
    renameSync(built, path);
    return use(path);
  });
}

/** Hands `use` the library for a key, which `build` writes if need be. With no usable cache, it is built every time. */
export async function withCached<T>(key: string, build: Build, use: (path: string) => T): Promise<T> {
  const folder = folderFor(key);
  const others = new Set([tmpdir(), '/tmp', '/var/tmp', '/dev/shm', process.cwd()]);
  const attempts = [
    ...(folder ? [() => fromCache(folder, build, use)] : []),
    ...[...others].map((other) => () => withDraft(join(other, 'momentforge-'), build, use)),
  ];
  const faults: Error[] = [];
  for (const attempt of attempts) {
    try {
      return await attempt();
    } catch (error) {
      const { message, cause } = error as Error;
      if (!FOLDER_FAULT.test(`${message} ${cause}`) || /fatal error: \S+\.h\b|cannot find -l/.test(`${cause}`))
        throw error;
      faults.push(error as Error);
    }
  }
  throw new Error(`no folder would hold and run it; set XDG_CACHE_HOME to one that will (${faults[0].message})`);
}
