import { format } from '../../../../derive/algebra/format.ts';
import { emit } from '../../../../derive/codegen/files.ts';
import { questionsOf } from '../../../../derive/tools/identify/cells/questions.ts';
import { centralMoments, momentumOf, sum } from '../../support.ts';

/** The body of the emitted function that takes a list of rates. */
export async function bodyOf(scheme, form = 'fast') {
  const [text] = (await emit(scheme, 'ts', { form, only: 'collide' })).values();
  return text.slice(text.indexOf('): void {') + 9, text.indexOf('if (fields)')).replace(/\/\/.*|!/g, '');
}

export function compiled(scheme, body) {
  const rates = scheme.moments.map(({ role, order }) => (role === 'shear' ? 1.7 : 0.9 + order / 10));
  const collide = new Function('f', 'force', 'rates', `${body}; return f;`);
  return (f, force) => collide([...f], force, scheme.rates.length > 2 ? rates : [1.7, 1.2]);
}

/** Every way to get one sign, number or axis wrong. */
export function typosIn(body, axes) {
  const next = (axis) => axes[(axes.indexOf(axis) + 1) % axes.length];
  // A name before its definition would not compile.
  const isDefined = (name, index) =>
    !/^[uF]/.test(name) || body.slice(0, body.lastIndexOf(';', index)).includes(`const ${name} `);
  return [...body.matchAll(/ [-+] |\b\d+\.\d+|(?<!const )\b[uF][xyz]\b/g)].flatMap(({ 0: piece, index }) => {
    const typo =
      { ' + ': ' - ', ' - ': ' + ' }[piece] ?? (/^\d/.test(piece) ? `${1.5 * piece}` : piece[0] + next(piece[1]));
    return isDefined(typo, index) ? body.slice(0, index) + typo + body.slice(index + piece.length) : [];
  });
}

/** The first central moment in which two collisions differ. */
export function firstDifference(scheme, right, wrong) {
  const [{ f, force }] = questionsOf(scheme).wild.forced;
  const u = momentumOf(scheme, f).map((momentum, axis) => (momentum + force[axis] / 2) / sum(f));
  const post = right(f, force);
  const gaps = centralMoments(
    scheme,
    wrong(f, force).map((value, i) => value - post[i]),
    u,
  );
  const index = scheme.sequence.find((k) => Math.abs(gaps[k]) > 1e-12);
  return index === undefined ? undefined : format(scheme.moments[index].polynomial);
}
