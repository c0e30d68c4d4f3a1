/** The images rock.npy and scan/, which are made up: grains at random places in a periodic box. Run this file to write them again. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { dump } from 'npyjs';
import { seededRandom } from '../common/random.ts';

const [SIDE, SLICES] = [48, 32];

const random = seededRandom(3);
const grains = Array.from({ length: 75 }, () => ({
  centre: [0, 1, 2].map(() => SIDE * random()),
  radius: 5 + 4 * random(),
}));
const apart = (offset: number): number => offset - SIDE * Math.round(offset / SIDE);

const points = Array.from({ length: SIDE ** 3 }, (_, index) =>
  [1, SIDE, SIDE ** 2].map((stride) => (Math.floor(index / stride) % SIDE) + 0.5),
);
/** How far each voxel is within a grain. */
const depths = points.map((point) =>
  Math.max(...grains.map(({ centre, radius }) => radius - Math.hypot(...point.map((at, a) => apart(at - centre[a]))))),
);

const voxels = Uint8Array.from(depths, (depth) => Number(depth > 0));
writeFileSync(new URL('rock.npy', import.meta.url), new Uint8Array(dump(voxels, [SIDE, SIDE, SIDE])));

// A scanner sees a round core of it in air, with blurred edges.
const greys = Uint8Array.from(points, ([x, y], index) =>
  Math.hypot(x - SIDE / 2, y - SIDE / 2) < SIDE / 2 ? Math.round(120 + 80 * Math.tanh(2 * depths[index])) : 10,
);
mkdirSync(new URL('scan', import.meta.url), { recursive: true });
for (let z = 0; z < SLICES; z++) {
  const data = greys.subarray(z * SIDE ** 2, (z + 1) * SIDE ** 2);
  const slice = encode({ width: SIDE, height: SIDE, channels: 1, data });
  writeFileSync(new URL(`scan/slice${z + 1}.png`, import.meta.url), slice);
}
