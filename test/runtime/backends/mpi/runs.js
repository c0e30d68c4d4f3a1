// What each rank does in fields.test.ts. It takes many runs in one job, and is handed their C, since starting a job or
// deriving a kernel takes longer than any of them.
import { readFileSync } from 'node:fs';
import { createSimulation, readCase, runCase, withMpi } from 'momentforge';

await withMpi(async (world) => {
  for (const { path, changes, source, resume, options } of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
    const flowCase = await readCase(path, changes);
    const kernel = { ...flowCase.kernel, c: () => source };
    const simulation = await createSimulation(kernel, flowCase.flow, { ...options, world });
    await runCase(flowCase, simulation, { resume });
    simulation.dispose();
  }
});
