/** Finds a WebGPU adapter in Node, through the optional package `webgpu`, which is Dawn. */
import { existsSync } from 'node:fs';
import { UnavailableError } from '../backend.ts';
import { quietly } from '../c/quiet.ts';
import { type FindAdapter, isSoftware } from './backend.ts';

type Dawn = { create(flags: string[]): GPU };

const GPU_DEVICES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'];

/** Dawn aborts the process if an instance is collected. */
const instances = new Map<string, GPU>();

async function loadDawn(): Promise<Dawn> {
  // Bundlers and the type checker must not insist on a package that may be absent.
  const name = 'webgpu';
  try {
    return await import(/* @vite-ignore */ name);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const absent = code === 'ERR_MODULE_NOT_FOUND';
    throw new UnavailableError(absent ? 'it needs Dawn; run "npm install webgpu"' : `Dawn does not load: ${message}`);
  }
}

function request(dawn: Dawn, flag: string, options: object): Promise<GPUAdapter | null> {
  return quietly(() => {
    const gpu = instances.get(flag) ?? dawn.create(flag ? [flag] : []);
    instances.set(flag, gpu);
    return gpu.requestAdapter(options).catch(() => null);
  });
}

export const findDawnAdapter: FindAdapter = async (anyAdapter) => {
  const linux = process.platform === 'linux';
  if (!anyAdapter && linux && !GPU_DEVICES.some((path) => existsSync(path)))
    throw new UnavailableError('there is no GPU');
  const dawn = await loadDawn();
  const adapter = await request(dawn, '', { powerPreference: 'high-performance' });
  if (adapter && (anyAdapter || !isSoftware(adapter))) return adapter;
  if (anyAdapter && linux) {
    // Mesa renders in software through OpenGL ES, and needs no display if it is told so.
    process.env.EGL_PLATFORM ??= 'surfaceless';
    const mesa = await request(dawn, 'backend=opengles', { featureLevel: 'compatibility' });
    if (mesa) return mesa;
  }
  throw new UnavailableError(
    "no adapter was found; install your GPU's driver or Mesa's software one (on Debian: libegl-dev, libgles2 and " +
      'libgl1-mesa-dri), or choose another back end',
  );
};
