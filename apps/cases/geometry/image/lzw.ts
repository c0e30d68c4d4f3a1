/** TIFF's LZW. The decoder in geotiff does not check its codes, and a damaged strip can keep it going for ever. */
import { damaged } from './image.ts';

const [CLEAR, END, FIRST, CODES] = [256, 257, 258, 4096];

/** Gives at most `length` bytes. */
export function expandLzw(input: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  // Each code stands for a stretch of the output: what one earlier code gave, and the byte after that.
  const starts = new Uint32Array(CODES + 1);
  let [next, written] = [FIRST, 0];
  for (let bit = 0; written < length; ) {
    const width = Math.min(12, 32 - Math.clz32(next));
    if (bit + width > 8 * input.length) break;
    const at = Math.floor(bit / 8);
    const code = (((input[at] << 16) | (input[at + 1] << 8) | input[at + 2]) >> (24 - width - (bit % 8))) % 2 ** width;
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      next = FIRST;
      continue;
    }
    if (code >= next) throw damaged('a strip has an LZW code that stands for nothing');
    if (next <= CODES) starts[next++] = written;
    if (code < CLEAR) output[written++] = code;
    else for (let from = starts[code]; from <= starts[code + 1]; ) output[written++] = output[from++];
  }
  return output.subarray(0, written);
}
