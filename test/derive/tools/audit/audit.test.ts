import temml from 'temml';
import { expect, test } from 'vitest';
import { CheckError } from '../../../../common/errors.ts';
import { auditPaper, checkFormulas, piecesOf, typeset } from '../../../../derive/tools/audit/index.ts';
import { LATTICES, printedScheme, readPaper } from '../../../../derive/tools/audit/paper.ts';

const paper = readPaper();
const verdicts = auditPaper(paper);

const wrongIds = (changed) =>
  auditPaper({ ...paper, ...changed }).flatMap(({ id, status }) => (status === 'mismatch' ? id : []));
const reprinted = (id, change) => ({
  formulas: paper.formulas.map((one) => (one.id === id ? { ...one, printed: change(one.printed) } : one)),
});

test('of the 378 formulas, seven have a misprint and the others match', () => {
  expect(verdicts).toHaveLength(378);
  const wrong = verdicts.filter(({ status }) => status !== 'match');
  expect(wrong.map(({ id, status }) => `${id} ${status}`)).toEqual(
    ['g16', 'g17', 'g18', 'g19', 'g23', 'g25', 'kpost_zz'].map((name) => `D3Q27.${name} erratum`),
  );
  expect(verdicts.filter(({ residual }) => residual !== '0')).toEqual(wrong);
});

test('an erratum shows the printed term, the derived term and the corrected formula', () => {
  expect(verdicts.find(({ id }) => id === 'D3Q27.kpost_zz')).toMatchObject({
    line: 617,
    residual: 'eta_xx - eta_zz',
    differences: [{ written: 'eta_xx', derived: 'eta_zz' }],
    corrected: '(eta_zz - 12*g8 + 6*g9) - rho*uz^2 - Fz*uz',
  });
});

test.each(LATTICES)('the nominal basis of %s is the one in its scheme file', (lattice) => {
  const nominal = paper.formulas.filter(({ id }) => id.startsWith(`${lattice}.T`));
  const text = nominal.map(({ name, printed }) => `${name} = ${printed}`).join('\n');
  const statuses = checkFormulas(text, printedScheme(lattice)).map(({ status }) => status);
  expect(statuses).toEqual(printedScheme(lattice).basis.map(() => 'match'));
});

test('every formula is really compared: a change to any of them is a mismatch', () => {
  const spoil = (text) => (text.startsWith('[') ? text.replace(/\d+\]/, '99]') : `${text} + rho/1000`);
  const formulas = paper.formulas.map((formula) => ({ ...formula, printed: spoil(formula.printed) }));
  expect(wrongIds({ formulas })).toHaveLength(378);
});

test('a new misprint does not spread to the formulas that use its result', () => {
  expect(wrongIds(reprinted('D3Q15.g4', (text) => text.replace('/8', '/9')))).toEqual(['D3Q15.g4']);
  expect(wrongIds(reprinted('D3Q27.ms4', (text) => `${text})`))).toEqual(['D3Q27.ms4']);
});

test.each(paper.errata)('the audit fails if $printed is not listed', (erratum) => {
  const formulas = paper.formulas.filter(({ id }) => id === erratum.id);
  const errata = paper.errata.filter((other) => other.id === erratum.id && other !== erratum);
  expect(wrongIds({ formulas, errata })).toEqual([erratum.id]);
});

test('the audit fails on an erratum that is not needed, or that fits nothing', () => {
  const listing = (id, printed, corrected) => ({ errata: [...paper.errata, { id, printed, corrected, remark: '' }] });
  expect(wrongIds(listing('D3Q27.g4', 'ux*uy', 'uy*ux'))).toEqual(['D3Q27.g4']);
  expect(() => wrongIds(listing('D3Q27.g99', 'ux', 'uy'))).toThrow(CheckError);
  expect(() => wrongIds(reprinted('D3Q27.kpost_zz', (text) => text.replace('xx', 'zz')))).toThrow(/kpost_zz/);
});

test('a printed formula is cut at its misprints, and every piece can be typeset', () => {
  for (const { written, errata } of verdicts.filter(({ written }) => !written.startsWith('['))) {
    const pieces = piecesOf(written, errata);
    expect(pieces.map(({ text }) => text).join('')).toBe(written);
    expect(pieces.flatMap(({ erratum }) => erratum ?? [])).toEqual(errata);
    for (const { text } of pieces)
      expect(temml.renderToString(typeset(text), { throwOnError: true })).toMatch(/^<math/);
  }
  expect(typeset('(omega4/12)*ux^2')).toBe('\\tfrac{\\omega_{4}}{12} u_{x}^{2}');
});
