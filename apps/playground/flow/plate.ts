/** Shows the pictures that the worker paints. Their colours are those of the legend, which the style sheet sets by theme. */
import { type Child, h } from '../ui/dom.ts';
import type { Frame } from './frame.ts';
import { type Look, SHADES } from './look.ts';

export interface Plate {
  readonly element: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  look(): Look;
  draw(frame: Frame): void;
}

export interface Legend {
  readonly title: string;
  /** What its two ends mean. */
  readonly ends: readonly [string, string];
}

export const VORTICITY: Legend = { title: 'Vorticity', ends: ['clockwise', 'anticlockwise'] };

function readShades(): Look['shades'] {
  // Only an element in the page has a style.
  const legend = document.body.appendChild(h('span', { class: 'shades' }));
  const stops = getComputedStyle(legend).backgroundImage.match(/rgba?\(.*?\)/g) ?? [];
  legend.remove();
  const context = new OffscreenCanvas(SHADES, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const gradient = context.createLinearGradient(0, 0, SHADES, 0);
  for (const [index, colour] of stops.entries()) gradient.addColorStop(index / (stops.length - 1), colour);
  context.fillStyle = gradient;
  context.fillRect(0, 0, SHADES, 1);
  return new Uint32Array(context.getImageData(0, 0, SHADES, 1).data.buffer);
}

/** `repaint` asks for a new picture of a flow that may be at rest. */
export function plate(
  { width, height }: { width: number; height: number },
  { title, ends }: Legend,
  repaint: () => void,
  overlay?: Child,
): Plate {
  const canvas = h('canvas', { role: 'img', 'aria-label': title });
  // Cells need not be square.
  canvas.style.aspectRatio = `${width - 1} / ${height - 1}`;
  const legend = h('span', {}, ends[0], h('span', { class: 'shades' }), ends[1]);
  const caption = h('figcaption', {}, h('strong', {}, title), legend);
  let shades: Look['shades'] | undefined;

  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
    shades = undefined;
    repaint();
  });
  return {
    element: h('figure', {}, caption, h('div', { class: 'plate' }, canvas, overlay)),
    canvas,
    look() {
      shades ??= readShades();
      return { shades };
    },
    draw({ picture }) {
      if (!picture) return;
      if (canvas.width !== picture.width || canvas.height !== picture.height)
        [canvas.width, canvas.height] = [picture.width, picture.height];
      const context = canvas.getContext('2d') as CanvasRenderingContext2D;
      context.globalCompositeOperation = 'copy';
      if (picture instanceof ImageData) context.putImageData(picture, 0, 0);
      else context.drawImage(picture, 0, 0);
    },
  };
}
