/** What one thread does on the `wasm` back end, whether it is the main thread or a worker. */
import { Driver } from '../cpu/driver.ts';
import { addressStride, type Workspace } from '../cpu/workspace.ts';

type Row = (at: number, count: number, rates: number, forceStep: number) => number;

export async function createDriver(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  workspace: Workspace,
  thread: number,
): Promise<Driver> {
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  const row = exports.row as Row;
  const addresses = workspace.addresses.subarray(thread * addressStride(workspace));
  const [addressesAt, ratesAt] = [addresses.byteOffset, workspace.rates.byteOffset];
  const [length, arrays] = [workspace.layout.size[0], 2 * workspace.stencil.q];
  const scale = Math.log2(workspace.rates.BYTES_PER_ELEMENT);
  return new Driver(workspace, thread, (at, shift, forceStep) => {
    for (let i = 0; i < arrays; i++) addresses[i] = (at[i] + shift) << scale;
    for (let i = arrays; i < at.length; i++) addresses[i] = (at[i] + forceStep * shift) << scale;
    return row(addressesAt, length, ratesAt, forceStep) !== 0;
  });
}
