// Every built-in scheme, collision and model is read back from its LaTeX.
import { test } from 'vitest';
import { listAssets } from '../../../../../common/assets.ts';
import { builtinNames, builtinScheme } from '../../../../../derive/frontend/builtin.ts';
import { COLLISIONS, OPTIONS } from '../../../../../derive/scheme/options.ts';
import { expectReadBack } from './support.ts';

const MODELS = listAssets('schemes/models').map((file) => file.replace('.yaml', ''));

test.for([
  ...builtinNames().map((name) => [name, {}]),
  ...COLLISIONS.flatMap((collision) => OPTIONS[collision].forcing.map((forcing) => ['d2q9', { collision, forcing }])),
  ...COLLISIONS.slice(1).map((collision) => ['d3q19', { collision }]),
  ...MODELS.map((model) => ['d2q9', { models: [model] }]),
])('all that is printed for %s %j matches', ([name, options]) => expectReadBack(builtinScheme(name, options)));
