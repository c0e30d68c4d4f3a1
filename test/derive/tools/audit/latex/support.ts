import { expect } from 'vitest';
import { verify } from '../../../../../derive/tools/audit/index.ts';
import { outlineOf } from '../../../../../derive/tools/document/outline.ts';
import { printDerivation } from '../../../../../derive/tools/document/print.ts';
import { schemeOf } from '../../../support.ts';

export const tex = String.raw;

export const check = (text, options = {}, scheme = 'd2q9') =>
  verify(text, schemeOf(scheme), { language: 'latex', ...options });

/** The verdicts, and then the reasons of what has none. */
export function summary(...args) {
  const { formulas, unjudged } = check(...args);
  return [...formulas.map(({ id, status }) => `${id} ${status}`), ...unjudged.map(({ reason }) => reason)];
}

/** The comments that name the equations are taken out, so that they cannot help. */
export const printed = (scheme) => printDerivation(scheme, 'latex').replace(/^%.*\n/gm, '');

export function expectReadBack(scheme) {
  const { formulas, unjudged } = verify(printed(scheme), scheme);
  expect(unjudged).toEqual([]);
  expect(formulas.filter(({ status }) => status !== 'match')).toEqual([]);
  const ids = formulas.map(({ id }) => id);
  for (const { name } of outlineOf(scheme).flatMap(({ equations = [] }) => equations)) {
    expect(ids).toContain(name);
    ids.splice(ids.indexOf(name), 1);
  }
  expect(ids).toContain(`weight[${scheme.velocities.length - 1}]`);
}
