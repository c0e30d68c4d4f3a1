/** The worker's task that lists what the page offers to start from. */
import { builtinNames, builtinText } from '../../../derive/frontend/builtin.ts';
import { modelNames } from '../../../derive/frontend/models.ts';

/** Schemes are texts, by name. */
export interface Catalogue {
  readonly builtins: ReadonlyMap<string, string>;
  readonly examples: ReadonlyMap<string, string>;
  readonly models: readonly string[];
}

const EXAMPLES = import.meta.glob<string>('../../../examples/schemes/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** On the page it has no file to be named after, and no use for the line that names its schema. */
function exampleOf([path, file]: [string, string]): [name: string, text: string] {
  const name = path.replace(/^.*\/|\.yaml$/g, '');
  const text = file.replace(/^# yaml-language-server.*\n/, '');
  return [name, /^name:/m.test(text) ? text : text.replace(/^(#.*\n)*/, `$&name: ${name}\n`)];
}

export function readCatalogue(): Catalogue {
  return {
    builtins: new Map(builtinNames().map((name) => [name, builtinText(name)])),
    examples: new Map(Object.entries(EXAMPLES).map(exampleOf)),
    models: modelNames(),
  };
}
