import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonSchemas } from '../../schemas/current.ts';

test.each(Object.keys(jsonSchemas))('schemas/%s is current; if not, run `npm run schemas`', (name) => {
  expect(JSON.parse(readFileSync(`schemas/${name}`, 'utf8'))).toEqual(jsonSchemas[name]);
});
