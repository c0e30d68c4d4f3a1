/** Shows the vortices in a cube, as surfaces or in a slice. A drag or the arrow keys turn it. */
import { range } from '../../../common/collections.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import { segments, slider, toolbar } from '../ui/controls.ts';
import { fill, h, svg } from '../ui/dom.ts';
import type { Display } from './display.ts';
import { APERTURE, axesOf, type Camera } from './look.ts';
import { plate } from './plate.ts';
import { CUBE } from './scenes.ts';

const RADIANS_A_PIXEL = 0.01;
const KEY_PIXELS: Readonly<Record<string, Vector>> = {
  ArrowLeft: [-15, 0],
  ArrowRight: [15, 0],
  ArrowUp: [0, -15],
  ArrowDown: [0, 15],
};

/** The edges of the unit cube as an SVG path. Those at the back show only where nothing can lie before them. */
function edgesOf(camera: Camera): string {
  const axes = axesOf(camera);
  const along = (axis: Vector, point: Vector): number => point.reduce((sum, value, i) => sum + value * axis[i], 0);
  const project = (point: Vector): string =>
    `${along(axes[0], point).toFixed(4)} ${(-along(axes[1], point)).toFixed(4)}`;
  const corners = range(8).map((bits) => range(3).map((axis) => ((bits >> axis) & 1) - 0.5));
  const edges = corners.flatMap((corner) =>
    range(3).flatMap((axis) => {
      const isBehind = corner.every((value, i) => i === axis || value * axes[2][i] > 0);
      if (corner[axis] > 0 || (isBehind && camera.slice === undefined)) return [];
      return `M${project(corner)}L${project(corner.with(axis, 0.5))}`;
    }),
  );
  return edges.join('');
}

export function cubeDisplay(repaint: () => void): Display {
  const edges = svg('path');
  const viewBox = [-APERTURE / 2, -APERTURE / 2, APERTURE, APERTURE].join(' ');
  const legend = { title: 'Vorticity about the vertical', ends: ['clockwise', 'anticlockwise'] } as const;
  const picture = plate(
    { width: 2, height: 2 },
    legend,
    repaint,
    svg('svg', { viewBox, 'aria-hidden': 'true' }, edges),
  );
  const level = slider('Threshold', { least: 0.05, most: 10, initial: 0.3, logarithmic: true }, repaint);
  const height = slider('Height', { least: 0, most: 1, initial: 0.4 }, repaint);
  const dial = h('div', { class: 'parameters' }, level.element);
  const view = segments('View', { volume: 'Volume', slice: 'Slice' }, () => {
    fill(dial, (view.value() === 'slice' ? height : level).element);
    repaint();
  });
  let [yaw, pitch] = [0.55, 0.42];

  function turn([right, down]: Vector): void {
    yaw -= RADIANS_A_PIXEL * right;
    pitch = Math.min(Math.max(pitch + RADIANS_A_PIXEL * down, -Math.PI / 2), Math.PI / 2);
    repaint();
  }

  const { canvas } = picture;
  let held: Vector = [];
  canvas.tabIndex = 0;
  canvas.ariaLabel = 'Vortices in a cube, which the arrow keys turn';
  canvas.addEventListener('pointerdown', ({ pointerId, clientX, clientY }) => {
    canvas.setPointerCapture(pointerId);
    held = [clientX, clientY];
  });
  canvas.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (!canvas.hasPointerCapture(pointerId)) return;
    turn([clientX - held[0], clientY - held[1]]);
    held = [clientX, clientY];
  });
  canvas.addEventListener('keydown', (event) => {
    if (!(event.key in KEY_PIXELS)) return;
    event.preventDefault();
    turn(KEY_PIXELS[event.key]);
  });

  return {
    element: h('div', { class: 'cube' }, picture.element, toolbar(view.element, dial)),
    look: () => ({
      ...picture.look(),
      camera: { yaw, pitch, level: level.value(), slice: view.value() === 'slice' ? height.value() : undefined },
    }),
    describe: () =>
      `The Taylor–Green vortex, at a speed of ${CUBE.speed} in a periodic cube, breaks up while a force keeps stirring it. ` +
      'The surfaces enclose where rotation outweighs strain by the threshold: the Q criterion. Drag to turn the cube.',
    draw(frame) {
      picture.draw(frame);
      if (frame.camera) edges.setAttribute('d', edgesOf(frame.camera));
      return [];
    },
  };
}
