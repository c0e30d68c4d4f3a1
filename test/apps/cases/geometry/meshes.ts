/** Small meshes, and STL as different programs save it. */

/** A box with its triangles facing outward. */
export function cuboid(from, to) {
  return [0, 1, 2].flatMap((axis) =>
    [from, to].flatMap((side) => {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const corner = (a, b) => side.with(u, a[u]).with(v, b[v]);
      const quad = [corner(from, from), corner(to, from), corner(to, to), corner(from, to)];
      const [a, b, c, d] = side === to ? quad : quad.toReversed();
      return [
        [a, b, c],
        [a, c, d],
      ];
    }),
  );
}

export function asciiStl(triangles, name = 'body') {
  const facets = triangles.map(
    (corners) =>
      ` facet normal 0 0 0\n  outer loop\n${corners.map((p) => `   vertex ${p.join(' ')}\n`).join('')}  endloop\n endfacet\n`,
  );
  return `solid ${name}\n${facets.join('')}endsolid ${name}\n`;
}

export const flat = (triangles) => Float64Array.from(triangles.flat(2));
