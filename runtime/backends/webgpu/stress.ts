/**
 * A stress in three dimensions crosses from the device in four words. It has no trace, so five components tell it, and
 * they share one exponent: each has 24 bits, which is as exact as f32 has the largest. Four fill the top of a word
 * each. The bottom bytes hold the fifth, and the exponent.
 */

/** Lines of the meter's shader, which make `packed` from `stress0` to `stress5`. */
export const PACK_STRESS: string = /* wgsl */ `let four = vec4(stress0, stress1, stress3, stress4);
let pair = max(abs(four.xy), abs(four.zw));
let exponent = frexp(max(max(pair.x, pair.y), max(abs(stress5), 1e-30))).exp;
let unit = ldexp(1.0, 23 - exponent);
let fifth = min(i32(round(stress5 * unit)), 0x7fffff);
let packed = (min(vec4i(round(four * unit)), vec4(0x7fffff)) << vec4(8)) | (vec4(fifth, fifth >> 8, fifth >> 16, exponent) & vec4(255));`;

/** For cells of `width` words, of which the last four are a stress. Each comes out two values longer. */
export function unpackStress(cells: Float32Array, width: number): Float32Array {
  const words = new Int32Array(cells.buffer, cells.byteOffset, cells.length);
  const values = new Float32Array((cells.length / width) * (width + 2));
  for (let from = 0, to = 0; from < cells.length; from += 4, to += 6) {
    for (let i = 4; i < width; i++) values[to++] = cells[from++];
    const [xx, yy, xy, yz] = words.subarray(from);
    const xz = (xy << 24) | ((yy & 255) << 16) | ((xx & 255) << 8);
    const unit = 2 ** (((yz << 24) >> 24) - 23);
    const parts = [xx >> 8, yy >> 8, -(xx >> 8) - (yy >> 8), xy >> 8, yz >> 8, xz >> 8];
    for (let i = 0; i < 6; i++) values[to + i] = parts[i] * unit;
  }
  return values;
}
