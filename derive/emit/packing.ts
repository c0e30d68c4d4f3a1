/**
 * Packs the shaders and the WebAssembly of a kernel module, which a bundler cannot shrink. Each value is named by how
 * long ago it was made, so that like stretches of code become like text and compress well. kernel.ts.hbs unpacks them.
 */
const [LOCAL_GET, LOCAL_SET] = [0x20, 0x21];

/**
 * The bytes in hexadecimal, with `g` and `s` for getting and setting a local, and the distances of those locals. Both
 * precisions have the same distances. Bytes that only look like such an instruction are packed too, and come back alike.
 */
export function packModule(bytes: Uint8Array): [code: string, distances: string] {
  let [code, latest] = ['', 0];
  const distances: number[] = [];
  for (let at = 0; at < bytes.length; at++) {
    const [instruction, low, high] = bytes.subarray(at, at + 3);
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
