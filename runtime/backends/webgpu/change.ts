/** How far the velocity and the scalars have moved since the last look. Their earlier values stay on the device. */
import { range } from '../../../common/collections.ts';
import { scalarsOf } from '../../../common/species.ts';
import { volumeOf } from '../../grid/box.ts';
import type { Later, NextStep, Part } from '../backend.ts';
import { entry } from './device.ts';
import { inSequence } from './meter.ts';
import type { GpuStepper } from './stepper.ts';

/** So many invocations each add up a share of the cells, and then one adds up the shares. */
const SHARES = 4096;

function changeShader(width: number): string {
  return /* wgsl */ `
@group(0) @binding(0) var<storage, read> now: array<array<f32, ${width}>>;
@group(0) @binding(1) var<storage, read_write> before: array<array<f32, ${width}>>;
@group(0) @binding(2) var<storage, read_write> sums: array<array<vec2f, ${width}>>;
${entry('compare')}
  var own: array<vec2f, ${width}>;
  for (var cell = n; cell < arrayLength(&now); cell += ${SHARES}) {
    for (var i = 0; i < ${width}; i++) {
      let pair = vec2(now[cell][i] - before[cell][i], now[cell][i]);
      own[i] += pair * pair;
      before[cell][i] = pair.y;
    }
  }
  sums[n] = own;
}
${entry('total')}
  if (n >= ${width}) { return; }
  var sum = vec2f();
  for (var share = 0; share < ${SHARES}; share++) { sum += sums[share][n]; }
  sums[0][n] = sum;
}`;
}

/**
 * The function gives two sums of squares for each component of the velocity and then for each scalar: of its change, and
 * of what it has above its offset.
 */
export function createComparer(
  { shared, meter }: GpuStepper,
  parts: readonly Part[],
): (next: NextStep) => Later<Float32Array> {
  const { kernel, device, queue } = shared;
  const values = [
    ...range(kernel.velocities[0].length).map((axis) => `u[${axis}]`),
    ...scalarsOf(kernel).map((_, i) => `total${i + 1}`),
  ];
  const width = values.length;
  const cells = parts.reduce((sum, { box }) => sum + volumeOf(box), 0);
  const [now, before, sums] = [cells, cells, 2 * SHARES].map((count) => device.buffer(4 * width * count));
  const layout = device.layout(['read-only-storage', 'storage', 'storage']);
  const [compare, total] = device.pipelines(layout, changeShader(width), 'compare', 'total');
  const group = device.bind(layout, [now, before, sums]);
  return (next) => {
    meter.write(inSequence(parts, width, 0), values, next, now);
    queue.run(compare, { group, count: SHARES });
    queue.run(total, { group, count: width });
    return queue.result(8 * width, (room) => queue.copy({ buffer: sums, offset: 0, size: room.size }, room));
  };
}
