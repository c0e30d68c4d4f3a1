// What `derive --format latex` prints, as it is and with typos.
import { expect, test } from 'vitest';
import { seededRandom } from '../../../../../common/random.ts';
import { builtinScheme } from '../../../../../derive/frontend/builtin.ts';
import { verify } from '../../../../../derive/tools/audit/index.ts';
import { schemeOf, schemeWith } from '../../../support.ts';
import { expectReadBack, printed } from './support.ts';

test.for([
  'd2q9; models: [smagorinsky, galilean]',
  'd2q5; cs2: 0.31415926535897932',
  'd1q3; parameters: {T0: 0.3, S_xx: 2}; attractors: {x^2: rho*T0*S_xx/2}',
])('all that is printed for %s matches', (text) => expectReadBack(schemeWith(text)));

const TYPOS = { ' + ': ' - ', ' - ': ' + ', 'u_{x}': 'u_{y}', 'u_{y}': 'u_{x}', '^{2}': '^{3}', '{2}': '{5}' };

test.for([
  ['the cascade', () => schemeOf('d2q9')],
  ['a model', () => builtinScheme('d2q9', { collision: 'srt', models: ['smagorinsky'] })],
])('a typo in %s is found, and its correction can be pasted back', ([, schemeFor]) => {
  const [scheme, random] = [schemeFor(), seededRandom(27)];
  const equations = printed(scheme)
    .replace(/ \\\\\n +&\\quad/g, '')
    .match(/^.* &= .*?(?= *(\\\\ *)?$)/gm);
  const wrong = equations.flatMap((equation) => {
    const start = equation.indexOf('&=');
    const places = [...equation.matchAll(/ [-+] |u_\{[xy]\}|\^\{2\}|(?<=\})\{2\}/g)].filter(
      ({ index }) => index > start,
    );
    const { 0: piece, index } = places[Math.floor(random() * places.length)] ?? [];
    return piece ? equation.slice(0, index) + TYPOS[piece] + equation.slice(index + piece.length) : [];
  });
  const judged = (rows) => verify(`\\begin{align}${rows.join('\\\\\n')}\\end{align}`, scheme).formulas;
  const verdicts = judged(wrong);
  expect(wrong.length).toBeGreaterThan(30);
  expect(verdicts.map(({ status }) => status)).toEqual(wrong.map(() => 'mismatch'));
  const mended = wrong.map((equation, index) => `${equation.split('&=')[0]} &= ${verdicts[index].corrected}`);
  expect(judged(mended).map(({ status }) => status)).toEqual(wrong.map(() => 'match'));
});

test('a typo in a table or in the matrix is found', () => {
  const text = printed(schemeOf('d1q3'))
    .replace('$(-1)$', '$(-2)$')
    .replace('$\\tfrac{2}{3}$', '$\\tfrac{2}{5}$')
    .replace('1 & 0 & -2', '1 & 0 & 2');
  const wrong = verify(text, schemeOf('d1q3')).formulas.filter(({ status }) => status !== 'match');
  expect(wrong.map(({ id, corrected }) => [id, corrected])).toEqual([
    ['weight[0]', '\\tfrac{2}{3}'],
    ['velocity[2]', '(-1)'],
    ['Krow0', '1 & 0 & -2'],
  ]);
});
