/** A picture of the vorticity in a plane. Its colours are those of its legend, which the style sheet sets by theme. */
import { type Child, h } from '../ui/dom.ts';
import type { Frame } from '../worker/flow.ts';

export interface Plate {
  readonly element: HTMLElement;
  draw(frame: Frame): void;
}

const SHADES = 511;

/** A pixel for each shade, from the strongest clockwise to the strongest anticlockwise. */
function shadesOf(legend: HTMLElement): Uint32Array {
  const context = new OffscreenCanvas(SHADES, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const gradient = context.createLinearGradient(0, 0, SHADES, 0);
  const stops = getComputedStyle(legend).backgroundImage.match(/rgba?\(.*?\)/g) ?? [];
  for (const [index, colour] of stops.entries()) gradient.addColorStop(index / (stops.length - 1), colour);
  context.fillStyle = gradient;
  context.fillRect(0, 0, SHADES, 1);
  return new Uint32Array(context.getImageData(0, 0, SHADES, 1).data.buffer);
}

/** Takes the vorticity at the corners where four cells meet, with y upwards. */
function paint({ size, velocity }: Frame, shades: Uint32Array, limit: number): ImageData {
  const [columns, rows] = size;
  const [right, up] = [size.length, size.length * columns];
  const image = new ImageData(columns - 1, rows - 1);
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      const u = y * up + x * right;
      const v = u + 1;
      const dvdx = velocity[v + right] - velocity[v] + velocity[v + up + right] - velocity[v + up];
      const dudy = velocity[u + up] - velocity[u] + velocity[u + up + right] - velocity[u + right];
      const strength = Math.tanh((dvdx - dudy) / (2 * limit));
      pixels[(image.height - 1 - y) * image.width + x] = shades[Math.round(((strength + 1) * (SHADES - 1)) / 2)];
    }
  }
  return image;
}

/** `limit` is the vorticity at which the colours begin to saturate. */
export function plate(grid: { width: number; height: number }, limit: number, overlay?: Child): Plate {
  const canvas = h('canvas', {
    width: grid.width - 1,
    height: grid.height - 1,
    role: 'img',
    'aria-label': 'Vorticity',
  });
  const legend = h('span', { class: 'shades' });
  const caption = h(
    'figcaption',
    {},
    h('strong', {}, 'Vorticity'),
    h('span', {}, 'clockwise', legend, 'anticlockwise'),
  );
  let shades: Uint32Array | undefined;
  let latest: Frame | undefined;

  function draw(frame: Frame): void {
    latest = frame;
    shades ??= shadesOf(legend);
    canvas.getContext('2d')?.putImageData(paint(frame, shades, limit), 0, 0);
  }

  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
    shades = undefined;
    if (latest) draw(latest);
  });
  return { element: h('figure', {}, caption, h('div', { class: 'plate' }, canvas, overlay)), draw };
}
