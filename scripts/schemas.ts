/** The JSON Schemas that editors use, from the zod schemas that read the files. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { caseSchema } from '../apps/cases/file/schema.ts';
import { schemeFileSchema } from '../derive/frontend/language/file.ts';

// Draft 7 is the one that every editor knows.
const options = { io: 'input', target: 'draft-7' } as const;

export function writeSchemas(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, schema] of Object.entries({ case: caseSchema, scheme: schemeFileSchema })) {
    writeFileSync(join(folder, `${name}.schema.json`), `${JSON.stringify(z.toJSONSchema(schema, options), null, 2)}\n`);
  }
}
