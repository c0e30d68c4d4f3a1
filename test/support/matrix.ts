/** The central-moment collision as one dense solve, straight from its definition. It is slow on purpose. */

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Gaussian elimination with partial pivoting. */
function solve(matrix, right) {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  const n = rows.length;
  for (let column = 0; column < n; column++) {
    let pivot = column;
    for (let i = column; i < n; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[pivot][column])) pivot = i;
    [rows[column], rows[pivot]] = [rows[pivot], rows[column]];
    for (let i = 0; i < n; i++) {
      const factor = i === column ? 0 : rows[i][column] / rows[column][column];
      for (let j = column; j <= n; j++) rows[i][j] -= factor * rows[column][j];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

const gaussian = (power, variance) =>
  power === 0 ? 1 : power === 1 ? 0 : (power - 1) * variance * gaussian(power - 2, variance);

/** Takes only the velocities, the moments, cs² and the options from a scheme. Populations are whole. */
export function matrixCollision({ velocities, moments, cs2: exactCs2, attractor, forcing }) {
  if (!['factorized', 'maxwellian'].includes(attractor) || !['dealiased', 'none'].includes(forcing)) {
    throw new Error(`the matrix collision does not know ${attractor} with ${forcing}`);
  }
  const cs2 = exactCs2.valueOf();
  const axes = [...velocities[0].keys()];
  const polynomials = moments.map(({ polynomial }) =>
    polynomial.terms.map(({ coefficient, powers }) => ({
      coefficient: coefficient.valueOf(),
      powers: axes.map((axis) => new Map(powers).get('xyz'[axis]) ?? 0),
    })),
  );
  /** Each polynomial, with `value(axis, power)` for each power of each axis. */
  const expect = (value) =>
    polynomials.map((terms) =>
      terms.reduce(
        (sum, { coefficient, powers }) =>
          sum + powers.reduce((all, power, axis) => all * value(axis, power), coefficient),
        0,
      ),
    );

  function matrixAbout(u) {
    const columns = velocities.map((e) => expect((axis, power) => (e[axis] - u[axis]) ** power));
    return moments.map((_, m) => columns.map((column) => column[m]));
  }
  const gaussianMoments = (rho, variances) =>
    expect((axis, power) => gaussian(power, variances[axis])).map((moment) => rho * moment);
  const sourceMoments = (force) => moments.map(({ order }, m) => (order === 1 ? force[m - 1] : 0));

  function macroscopic(f, force) {
    const rho = f.reduce((sum, value) => sum + value, 0);
    return {
      rho,
      u: axes.map(
        (axis) =>
          (dot(
            f,
            velocities.map((e) => e[axis]),
          ) +
            force[axis] / 2) /
          rho,
      ),
    };
  }

  function equilibrium(rho, u, force) {
    const sigma = sourceMoments(force);
    return solve(
      matrixAbout(u),
      gaussianMoments(
        rho,
        axes.map(() => cs2),
      ).map((moment, m) => moment - sigma[m] / 2),
    );
  }

  function collide(f, omega, force) {
    const { rho, u } = macroscopic(f, force);
    const matrix = matrixAbout(u);
    const sigma = sourceMoments(force);
    const rates = moments.map(({ role }, m) =>
      role === 'conserved' ? 0 : (omega[m] ?? (role === 'shear' ? omega : 1)),
    );
    const relax = (target) => {
      const change = rates.map((rate, m) => rate * (target[m] - dot(matrix[m], f)) + (1 - rate / 2) * sigma[m]);
      return solve(matrix, change).map((value, i) => f[i] + value);
    };
    const maxwellian = gaussianMoments(
      rho,
      axes.map(() => cs2),
    );
    const post = relax(maxwellian);
    if (attractor === 'maxwellian') return post;
    const variances = axes.map(
      (axis) =>
        dot(
          post,
          velocities.map((e) => (e[axis] - u[axis]) ** 2),
        ) / rho,
    );
    return relax(gaussianMoments(rho, variances).map((moment, m) => (moments[m].order > 2 ? moment : maxwellian[m])));
  }

  return { collide, equilibrium, macroscopic };
}
