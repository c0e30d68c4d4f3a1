// Wrong kernels are flagged, at the moment that is wrong.
import { describe, expect, test } from 'vitest';
import { literalCollision } from '../../../../apps/validation/errata/literal.ts';
import { format } from '../../../../derive/algebra/format.ts';
import { createScheme } from '../../../../derive/frontend/create.ts';
import { readErrata } from '../../../../derive/tools/audit/paper.ts';
import { schemeOf } from '../../support.ts';
import { definedCollision, expectReproduced, handWritten, identified } from './support.ts';
import { bodyOf, compiled, firstDifference, typosIn } from './typos.ts';

const d2q9 = schemeOf('d2q9');

test('in single precision it finds the noise, and a typo all the same', async () => {
  const body = await bodyOf(d2q9);
  const single = (code) => compiled(d2q9, code.replace(/= ([^;]+);/g, '= Math.fround($1);'));
  const right = identified(d2q9, single(body));
  expect(right).toMatchObject({
    verdict: 'match',
    omega: 1.7,
    warnings: [],
    rates: { bulk: 1.1, order3: 1.2, order4: 1.3 },
  });
  expect(Math.log10(right.noise)).toBeCloseTo(-7.3, 0);
  const typo = typosIn(body, d2q9.axes).at(-20);
  const expected = firstDifference(d2q9, compiled(d2q9, body), compiled(d2q9, typo));
  expect(identified(d2q9, single(typo)).findings[0].moment).toBe(expected);
});

describe("the paper's D3Q27, typed in", () => {
  const [d3q27, errata] = [schemeOf('d3q27'), readErrata()];
  const rates = d3q27.moments.map(({ role }) => (role === 'shear' ? 1.8 : 1.2));
  const without = (left) => {
    const collide = literalCollision(
      'D3Q27',
      errata.filter((erratum) => !left.includes(erratum)),
    );
    return identified(d3q27, (f, force) => collide(f, rates, force));
  };
  const misprints = errata.filter(({ remark }) => !remark.includes('bracket'));

  test.for(misprints)('with the erratum of $id left in', (erratum) => {
    const { verdict, findings, scheme, omega } = without([erratum]);
    const index = Number(/g(\d+)/.exec(erratum.id)?.[1] ?? 17);
    expect({ verdict, omega }).toEqual({ verdict: 'mismatch', omega: 1.8 });
    expect(findings[0].moment).toBe(format(d3q27.moments[index].polynomial));
    expect(new Set(findings.map((finding) => `${finding.errata}`))).toEqual(new Set([erratum.id]));
    expect(scheme).toMatchObject({ attractor: 'factorized-printed', rates: { bulk: 1.2, order4: 1.2, order6: 1.2 } });
  });

  test('with all of them', () => {
    expect(new Set(without(misprints).findings.flatMap((finding) => finding.errata))).toEqual(
      new Set(misprints.map(({ id }) => id)),
    );
  });

  test('with none, it is right but for its rest state', () => {
    expect(without([])).toMatchObject({
      verdict: 'match',
      warnings: [expect.stringMatching(/no fixed point away from rho = 1/)],
    });
  });
});

test.for([
  [{ 'x^2*y': 'rho*ux*uy^2/4' }, 'x^2*y', '(1/4)*rho*ux*uy^2', /symmetry of the lattice under reversing x/],
  [{ 'x^2*y^2': 'kpost_xx*kpost_yy/rho + rho*ux^2*uy^2' }, 'x^2*y^2', 'rho*ux^2*uy^2', /other moments/],
  [{ 'x^2 + y^2': '2/3' }, 'x^2 + y^2', '-(2/3)*rho + 2/3', /Navier–Stokes/],
  [{ 'x*y': 'Fx*uy/2' }, 'x*y', '(1/2)*omega3*Fx*uy', /right where there is no force/],
])('the wrong term in %j is fitted, and left out of the scheme', ([attractors, moment, term, note]) => {
  const result = identified(d2q9, definedCollision(createScheme({ velocities: d2q9.velocities, attractors }), 1.7));
  expect(result.findings).toMatchObject([{ moment, term }]);
  expect(result.findings[0].notes.join()).toMatch(note);
  expectReproduced(result, definedCollision(d2q9, 1.7));
});

test('a step that does not add exactly F', () => {
  const { findings } = identified(
    d2q9,
    handWritten(d2q9, ({ f, feq, guo }) => f + 1.5 * (feq(0.5) - f) + guo(0.5)),
  );
  expect(findings[0]).toMatchObject({
    moment: 'x',
    term: '(3/4)*Fx',
    notes: [expect.stringMatching(/not add exactly F/)],
  });
});

test('a rate that is out of step, or out of range', () => {
  const d3q15 = schemeOf('d3q15');
  const rates = d3q15.moments.map(({ role }) => (role === 'shear' ? 1.7 : 1));
  const findingsAt = (list) => identified(d3q15, definedCollision(d3q15, list)).findings;
  expect(findingsAt(rates.with(5, 1))).toMatchObject([
    { moment: 'x*z', notes: [expect.stringMatching(/is 1, where .* 1.7/)] },
  ]);
  expect(findingsAt(rates.with(14, 2.5))).toMatchObject([
    { moment: 'x^2*y^2', notes: [expect.stringMatching(/2.5, which is not/)] },
  ]);
  expect(identified(d3q15, definedCollision(d3q15, rates)).warnings).toEqual([
    expect.stringMatching(/breaks the symmetry/),
  ]);
});
