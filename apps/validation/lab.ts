/** Where studies run. */
import { memo } from '../../common/memo.ts';
import { deriveKernel } from '../../derive/codegen/kernel.ts';
import { builtinScheme } from '../../derive/frontend/builtin.ts';
import type { Overrides } from '../../derive/frontend/language/file.ts';
import type { Scheme } from '../../derive/scheme/scheme.ts';
import { createSimulation, type Simulation, type SimulationOptions } from '../../runtime/index.ts';
import type { Lab, Simulate } from './study.ts';

export interface LabOptions {
  readonly simulation?: SimulationOptions;
  /** By default only built-in schemes are known. */
  readonly loadScheme?: (name: string, folder?: string, options?: Overrides) => Scheme | Promise<Scheme>;
  readonly onStart?: (simulation: Simulation) => void;
}

export function createLab({
  simulation: options,
  loadScheme = (name, _, overrides) => builtinScheme(name, overrides),
  onStart,
}: LabOptions = {}): Lab {
  // Loading prints warnings, which are wanted once.
  const schemes = memo(async (request: string) => {
    const [name, folder, overrides] = JSON.parse(request);
    return loadScheme(name, folder ?? undefined, overrides ?? undefined);
  });
  const simulate: Simulate = async (kernel, flow, use, precision = options?.precision) => {
    const simulation = await createSimulation(kernel, flow, { ...options, precision });
    try {
      onStart?.(simulation);
      return await use(simulation);
    } finally {
      simulation.dispose();
    }
  };
  return {
    scheme: (...request) => schemes(JSON.stringify(request)),
    kernel: async (...request) => deriveKernel(await schemes(JSON.stringify(request))),
    simulate,
  };
}
