/** What one thread does on the `wasm` back end, whether it is the main thread or a worker. */
import { Driver } from '../cpu/driver.ts';
import { addressStride, type Workspace } from '../cpu/workspace.ts';

type RowExport = (at: number, count: number, rates: number, forceStep: number, first: number) => number;

export async function createDriver(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  workspace: Workspace,
  thread: number,
): Promise<Driver> {
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  const row = exports.row as RowExport;
  const addresses = workspace.addresses.subarray(thread * addressStride(workspace));
  const [addressesAt, ratesAt] = [addresses.byteOffset, workspace.rates.byteOffset];
  const scale = Math.log2(workspace.rates.BYTES_PER_ELEMENT);
  return new Driver(workspace, thread, (at, isNew, shift, count, forceStep) => {
    if (isNew) for (let i = 0; i < at.length; i++) addresses[i] = at[i] << scale;
    return row(addressesAt, count, ratesAt, forceStep, shift) !== 0;
  });
}
