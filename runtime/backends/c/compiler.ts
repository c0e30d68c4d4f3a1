/** Compiles C with the machine's compiler, for the machine's processor, and loads it. */
import { execFile } from 'node:child_process';
import { accessSync, constants, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import type { LibraryHandle } from 'koffi';
import { UnavailableError } from '../backend.ts';
import { withCached } from './cache.ts';

/** A program and its first arguments. */
export type Compiler = readonly string[];

const SHARED = ['-std=gnu11', '-O2', '-fPIC', '-shared'];
// OpenMP's threads outlive a library that is unloaded, and would crash the process as it exits.
const STAY_LOADED = process.platform === 'linux' ? ['-Wl,-z,nodelete'] : [];

export const FOR_THIS_PROCESSOR = process.arch === 'x64' ? '-march=native' : '-mcpu=native';

const loaded = new Map<string, LibraryHandle>();

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function locate(name: string): string | undefined {
  const folders = basename(name) === name ? (process.env.PATH ?? '').split(delimiter).filter(Boolean) : ['.'];
  return folders.flatMap((folder) => [resolve(folder, name), resolve(folder, `${name}.exe`)]).find(isProgram);
}

/** The compiler that an environment variable names, or else the first of `usual` on the path. */
export function findCompiler(variable: string, usual: readonly string[], advice: string): Compiler {
  const setting = process.env[variable]?.trim() ?? '';
  const [name, ...flags] = isProgram(setting) ? [setting] : setting.split(/\s+/);
  const program = (name ? [name] : usual).map(locate).find(Boolean);
  if (program) return [program, ...flags];
  throw new UnavailableError(name ? `${variable} is "${setting}", and there is no such program` : advice);
}

/** Nodes of a cluster may share a cache and differ in their processors. */
function processor(): string {
  const features =
    process.platform === 'linux' && /^(flags|Features)\b.*/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))?.[0];
  return [process.platform, process.arch, cpus()[0]?.model, features].join(' ');
}

async function compile([program, ...flags]: Compiler, source: string, path: string): Promise<void> {
  const file = join(dirname(path), 'source.c');
  writeFileSync(file, source);
  try {
    await promisify(execFile)(program, [...flags, file, '-o', path, '-lm'], {
      cwd: dirname(path),
      env: { ...process.env, TMPDIR: dirname(path), LC_ALL: 'C' },
    });
  } catch (error) {
    const { stderr = '', message } = error as Error & { stderr?: string };
    const lines = stderr.split('\n').filter(Boolean);
    const reason = lines.find((line) => /error/i.test(line)) ?? lines[0] ?? message.split('\n')[0];
    throw new UnavailableError(`${basename(program)} failed: ${reason}`, { cause: error });
  }
}

/** `global` lets libraries that are loaded later see this one's symbols, as the plug-ins of an MPI need to. */
export async function loadC(
  compiler: Compiler,
  flags: readonly string[],
  source: string,
  global: boolean = false,
): Promise<LibraryHandle> {
  const command = [...compiler, ...SHARED, ...STAY_LOADED, ...flags];
  const program = realpathSync(compiler[0]);
  const key = JSON.stringify([program, statSync(program).mtimeMs, command, processor(), source]);
  try {
    const koffi = await import('koffi');
    const library =
      loaded.get(key) ??
      (await withCached(
        key,
        (path) => compile(command, source, path),
        (path) => koffi.load(path, { global }),
      ));
    loaded.set(key, library);
    return library;
  } catch (error) {
    if (error instanceof UnavailableError) throw error;
    throw new UnavailableError(`the compiled library could not be made or loaded: ${(error as Error).message}`, {
      cause: error,
    });
  }
}
