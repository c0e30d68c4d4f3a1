/** The JSON Schemas that editors use, from the zod schemas that read the files. `npm run schemas` writes them. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { schemeFileSchema } from '../derive/scheme/file.ts';
import { caseSchema } from '../runtime/case/schema.ts';

// Draft 7 is the one that every editor knows.
const options = { io: 'input', target: 'draft-7' } as const;

export const jsonSchemas: Readonly<Record<string, object>> = {
  'case.schema.json': z.toJSONSchema(caseSchema, options),
  'scheme.schema.json': z.toJSONSchema(schemeFileSchema, options),
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, schema] of Object.entries(jsonSchemas)) {
    writeFileSync(new URL(name, import.meta.url), JSON.stringify(schema, null, 2));
  }
}
