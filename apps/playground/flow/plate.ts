/** A picture of a quantity in a plane. Its colours are those of its legend, which the style sheet sets by theme. */
import { type Child, h } from '../ui/dom.ts';
import type { Frame } from './frame.ts';

export interface Plate {
  readonly element: HTMLElement;
  draw(frame: Frame): void;
}

export interface Quantity {
  readonly title: string;
  /** What the two ends of the legend mean. */
  readonly ends: readonly [string, string];
  /** At the corner above and to the right of a cell. The colours begin to saturate at ±1. */
  at(frame: Frame, cell: number): number;
}

export function vorticity(limit: number): Quantity {
  return {
    title: 'Vorticity',
    ends: ['clockwise', 'anticlockwise'],
    at({ size, sides, velocity }, cell) {
      const right = size.length;
      const up = right * size[0];
      const u = cell * right;
      const v = u + 1;
      const dv = velocity[v + right] - velocity[v] + velocity[v + up + right] - velocity[v + up];
      const du = velocity[u + up] - velocity[u] + velocity[u + up + right] - velocity[u + right];
      return (dv / sides[0] - du / sides[1]) / (2 * limit);
    },
  };
}

const SHADES = 511;

/** A pixel for each shade, from the lowest value to the highest. */
function shadesOf(legend: HTMLElement): Uint32Array {
  const context = new OffscreenCanvas(SHADES, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const gradient = context.createLinearGradient(0, 0, SHADES, 0);
  const stops = getComputedStyle(legend).backgroundImage.match(/rgba?\(.*?\)/g) ?? [];
  for (const [index, colour] of stops.entries()) gradient.addColorStop(index / (stops.length - 1), colour);
  context.fillStyle = gradient;
  context.fillRect(0, 0, SHADES, 1);
  return new Uint32Array(context.getImageData(0, 0, SHADES, 1).data.buffer);
}

/** Has a pixel for each corner where four cells meet, with y upwards. */
function paint(frame: Frame, shades: Uint32Array, quantity: Quantity): ImageData {
  const [columns, rows] = frame.size;
  const image = new ImageData(columns - 1, rows - 1);
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      const strength = Math.tanh(quantity.at(frame, y * columns + x));
      pixels[(image.height - 1 - y) * image.width + x] = shades[Math.round(((strength + 1) * (SHADES - 1)) / 2)];
    }
  }
  return image;
}

export function plate(
  { width, height }: { width: number; height: number },
  quantity: Quantity,
  overlay?: Child,
): Plate {
  const { title, ends } = quantity;
  const canvas = h('canvas', { role: 'img', 'aria-label': title });
  // Cells need not be square.
  canvas.style.aspectRatio = `${width - 1} / ${height - 1}`;
  const legend = h('span', { class: 'shades' });
  const caption = h('figcaption', {}, h('strong', {}, title), h('span', {}, ends[0], legend, ends[1]));
  let shades: Uint32Array | undefined;
  let latest: Frame | undefined;

  function draw(frame: Frame): void {
    latest = frame;
    shades ??= shadesOf(legend);
    const image = paint(frame, shades, quantity);
    if (canvas.width !== image.width || canvas.height !== image.height)
      [canvas.width, canvas.height] = [image.width, image.height];
    canvas.getContext('2d')?.putImageData(image, 0, 0);
  }

  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
    shades = undefined;
    if (latest && canvas.isConnected) draw(latest);
  });
  return { element: h('figure', {}, caption, h('div', { class: 'plate' }, canvas, overlay)), draw };
}
