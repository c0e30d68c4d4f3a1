/** The image in rock.npy, which is made up: grains at random places in a periodic box. Run this file to write it again. */
import { writeFileSync } from 'node:fs';
import { dump } from 'npyjs';
import { seededRandom } from '../common/random.ts';

const SIDE = 48;

const random = seededRandom(3);
const grains = Array.from({ length: 75 }, () => ({
  centre: [0, 1, 2].map(() => SIDE * random()),
  radius: 5 + 4 * random(),
}));
const apart = (offset: number): number => offset - SIDE * Math.round(offset / SIDE);

const voxels = Uint8Array.from({ length: SIDE ** 3 }, (_, index) => {
  const point = [1, SIDE, SIDE ** 2].map((stride) => (Math.floor(index / stride) % SIDE) + 0.5);
  return Number(
    grains.some(({ centre, radius }) => Math.hypot(...point.map((at, axis) => apart(at - centre[axis]))) < radius),
  );
});

writeFileSync(new URL('rock.npy', import.meta.url), new Uint8Array(dump(voxels, [SIDE, SIDE, SIDE])));
