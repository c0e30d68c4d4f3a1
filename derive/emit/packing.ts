/**
 * Packs the shaders and the WebAssembly of a kernel module, which a bundler cannot shrink. Each value is named by how
 * long ago it was made, so that like stretches of code become like text and compress well. kernel.ts.hbs unpacks them.
 */
import type { Precision } from '../../common/kernel.ts';

const [LOCAL_GET, LOCAL_SET, SIMD] = [0x20, 0x21, 0xfd];

/** The addition of vectors. Subtraction and multiplication follow it. */
const ADD = { f32: 0xe4, f64: 0xf0 } as const;

/**
 * The bytes in hexadecimal, with `g` and `s` for getting and setting a local and `xyz` for arithmetic, and the distances of
 * those locals. The two precisions then hardly differ. Bytes that only look like such an instruction come back alike.
 */
export function packModule(bytes: Uint8Array, precision: Precision): [code: string, distances: string] {
  let [code, latest] = ['', 0];
  const distances: number[] = [];
  for (let at = 0; at < bytes.length; at++) {
    const [instruction, low, high] = bytes.subarray(at, at + 3);
    const operation = instruction === SIMD && high === 1 && 'xyz'[low - ADD[precision]];
    if (operation) {
      code += operation;
      at += 2;
      continue;
    }
    const isLong = low > 127;
    // The first few locals are the function's arguments and counters.
    if (
      (instruction !== LOCAL_GET && instruction !== LOCAL_SET) ||
      !(low > 8) ||
      (isLong && !(high > 0 && high < 128))
    ) {
      code += instruction.toString(16).padStart(2, '0');
      continue;
    }
    const index = isLong ? low - 128 + 128 * high : low;
    code += instruction === LOCAL_SET ? 's' : 'g';
    distances.push(latest - index);
    if (instruction === LOCAL_SET) latest = index;
    at += isLong ? 2 : 1;
  }
  return [code, distances.map((distance) => (distance === -1 ? '' : distance.toString(36))).join(' ')];
}

/** `~` defines a value of the collision, and `#3` is the third latest. Readers have the `.compute.wgsl` file. */
export function packShader(shader: string): string {
  const text = shader
    .replace(/\/\/.*/g, '')
    .replace(/\s*\n\s*/g, '\n')
    .replace(/ ([+*=]) /g, '$1')
    .replace(/ - (?!-)/g, '-');
  const end = text.indexOf('\n}');
  const names: string[] = [];
  const collision = text.slice(0, end).replace(/(let )?(?<![.\w])([a-z]\w*)(=?)/gi, (whole, isNew, name, sign) => {
    if (!isNew) return names.includes(name) ? `#${names.length - names.indexOf(name)}${sign}` : whole;
    names.push(name);
    return '~';
  });
  return collision + text.slice(end);
}
