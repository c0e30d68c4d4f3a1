// A collision in plain numbers, as solvers write theirs. It takes only the lattice and its polynomials from the derivation.
import { range } from '../../../../common/collections.ts';
import { createScheme } from '../../../../derive/frontend/create.ts';
import { exponentsOf, monomialsIn } from '../../../../derive/scheme/monomial.ts';
import { schemeOf, sum } from '../../support.ts';

const dot = (a, b) => a.reduce((total, value, k) => total + value * b[k], 0);
const plus = (a, b, factor = 1) => a.map((value, k) => value + factor * b[k]);

/** By Gauss–Jordan elimination. */
function inverse(matrix) {
  const rows = matrix.map((row, k) => [...row, ...row.map((_, j) => Number(j === k))]);
  for (const k of rows.keys()) {
    const best = range(rows.length - k).reduce(
      (a, j) => (Math.abs(rows[k + j][k]) > Math.abs(rows[a][k]) ? k + j : a),
      k,
    );
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k].map((value) => value / rows[k][k]);
    for (const j of rows.keys()) if (rows[j][k] !== 0) rows[j] = j === k ? pivot : plus(rows[j], pivot, -rows[j][k]);
  }
  return rows.map((row) => row.slice(rows.length));
}

/**
 * `spec` has the `lattice`, and any of:
 * - `order`, a list of its velocities; `cs2`; `isScalar`; `incompressible`; `departures`
 * - `frame`: raw, central, or orthogonal with the `weighted` or the `plain` product
 * - `equilibrium`: linear, quadratic or maxwellian
 * - `omega`, and `rateOf(order, shear)` for the other moments
 * - `force`: guo, buick, dealiased, exact-difference, shift, luo or simple; `gravity`
 * - `eddy(tau0, stress, rho)`, with `plainStress`; `limiter`; `kbc`, the highest order whose trace it counts as shear
 * - `typo`, which may change the `equilibrium`, the `source`, the `rates` and the `post` populations
 */
export function solverOf(spec) {
  const {
    lattice,
    frame = 'raw',
    equilibrium = 'quadratic',
    omega,
    rateOf = (_, shear) => shear,
    force,
    typo = {},
  } = spec;
  const e = spec.order ?? schemeOf(lattice).velocities;
  const scheme = createScheme({ velocities: e, cs2: spec.cs2 ?? schemeOf(lattice).cs2.toFraction() });
  const [w, cs2, axes] = [scheme.weights.map(Number), Number(scheme.cs2), range(e[0].length)];
  const lowest = spec.isScalar ? 1 : 2;
  const isShear = scheme.moments.map(({ order, role }) => order === lowest && (spec.isScalar || role === 'shear'));
  const terms = scheme.moments.map(({ polynomial }) =>
    monomialsIn(polynomial).map(([name, factor]) => [exponentsOf(name), Number(factor)]),
  );
  const overTerms = (factorOf) =>
    terms.map((all) =>
      sum(all.map(([powers, factor]) => axes.reduce((product, a) => product * factorOf(a, powers[a]), factor))),
    );

  function basisAt(u) {
    const columns = e.map((velocity) => overTerms((a, power) => (velocity[a] - u[a]) ** power));
    const rows = terms.map((_, k) => columns.map((column) => column[k]));
    const inner = (a, b) => sum(a.map((value, i) => value * b[i] * (frame === 'weighted' ? w[i] : 1)));
    for (const k of /weighted|plain/.test(frame) ? rows.keys() : [])
      for (const j of range(k))
        if (inner(rows[j], rows[j]) !== 0)
          rows[k] = plus(rows[k], rows[j], -inner(rows[k], rows[j]) / inner(rows[j], rows[j]));
    const back = inverse(rows);
    return { to: (f) => rows.map((row) => dot(row, f)), from: (m) => back.map((row) => dot(row, m)) };
  }
  const still = axes.map(() => 0);
  const fixed = basisAt(still);
  const gaussian = (mean, power) =>
    power < 2 ? mean ** power : mean * gaussian(mean, power - 1) + (power - 1) * cs2 * gaussian(mean, power - 2);

  return (given, drive) => {
    const f = spec.departures ? plus(given, w) : given;
    const rho = sum(f);
    const inertia = spec.incompressible ? 1 : rho;
    const F = plus(force && !spec.ignoresForce ? drive : still, spec.gravity ?? still, rho);
    const j = axes.map((a) => sum(f.map((value, i) => value * e[i][a])));
    const speed = (share) => (spec.isScalar ? drive : plus(j, F, share).map((value) => value / inertia));
    const u = speed({ guo: 0.5, buick: 0.5, dealiased: 0.5, shift: 1 / omega }[force] ?? 0);
    const cell = { e, w, rho, u, F, f, isShear, omega, moments: scheme.moments };
    const equilibriumAt = (v) => {
      const feq =
        equilibrium === 'maxwellian'
          ? fixed.from(overTerms((a, power) => rho ** (1 / axes.length) * gaussian(v[a], power)))
          : e.map((c, i) => {
              const square = equilibrium === 'linear' ? 0 : dot(c, v) ** 2 / cs2 - dot(v, v);
              return w[i] * (rho + (inertia * (dot(c, v) + square / 2)) / cs2);
            });
      return typo.equilibrium?.(feq, { ...cell, u: v }) ?? feq;
    };
    const feq = equilibriumAt(u);
    const basis = frame === 'central' ? basisAt(u) : fixed;

    const sources = {
      simple: () => e.map((c, i) => (w[i] * dot(c, F)) / cs2),
      guo: () => e.map((c, i) => (w[i] * (dot(c, F) - dot(u, F) + (dot(c, u) * dot(c, F)) / cs2)) / cs2),
      dealiased: () => basis.from(terms.map((_, k) => F[k - 1] ?? 0)),
      'exact-difference': () => plus(equilibriumAt(speed(1)), feq, -1),
    };
    const right = sources[{ buick: 'simple', luo: 'guo' }[force] ?? force]?.() ?? w.map(() => 0);
    const source = typo.source?.(right, cell) ?? right;
    const plain = plus(f, feq, -1);
    const off = /guo|buick|dealiased/.test(force) ? plus(plain, source, 0.5) : plain;

    const measured = spec.plainStress ? plain : off;
    const stress = Math.hypot(
      ...axes.flatMap((a) => axes.map((b) => sum(measured.map((value, i) => value * e[i][a] * e[i][b])))),
    );
    const shear = spec.eddy ? 1 / spec.eddy(1 / omega, stress, rho) : omega;
    const m = basis.to(off);
    let rates = scheme.moments.map(({ order }, k) => {
      const rate = isShear[k] || order < lowest ? shear : rateOf(order, shear);
      const limited = rate + ((1 - rate) * Math.abs(m[k])) / (rho * spec.limiter + Math.abs(m[k]));
      return spec.limiter && order === 3 ? limited : rate;
    });
    if (spec.kbc) {
      const isKept = scheme.moments.map(({ order }, k) => isShear[k] || (order >= 2 && order < spec.kbc));
      const ds = basis.from(m.map((value, k) => (isKept[k] ? value : 0)));
      const dh = plus(off, ds, -1);
      const [top, bottom] = [ds, dh].map((part) => sum(part.map((value, i) => (value * dh[i]) / feq[i])));
      rates = isKept.map((kept) => (kept ? shear : 1 - ((shear - 1) * top) / bottom));
    }
    rates = typo.rates?.(rates, cell) ?? rates;
    const relaxed = plus(plus(f, source), basis.from(m.map((value, k) => value * rates[k])), -1);
    const post = typo.post?.(relaxed, { ...cell, source }) ?? relaxed;
    return spec.departures ? plus(post, w, -1) : post;
  };
}
