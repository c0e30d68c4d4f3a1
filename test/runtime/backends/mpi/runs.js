// What each rank does for cases.ts. It takes many runs in one job, and is handed their code, since starting a job or
// deriving a kernel takes longer than any of them.
import { readFileSync } from 'node:fs';
import { createSimulation, readCase, runCase, withMpi } from 'momentforge';

await withMpi(async (world) => {
  for (const { path, changes, code, resume, options } of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
    const flowCase = await readCase(path, changes);
    const row = new Function(`return ${code.ts}`)();
    const kernel = { ...flowCase.kernel, c: () => code.c, ts: () => row };
    const simulation = await createSimulation(kernel, flowCase.flow, { ...options, world });
    await runCase(flowCase, simulation, { resume });
    simulation.dispose();
  }
});
