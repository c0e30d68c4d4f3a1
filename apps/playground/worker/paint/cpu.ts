/** Paints a flow from its fields in this thread's memory. */
import type { Fields } from '../../../../runtime/simulation/simulation.ts';
import { APERTURE, axesOf, type Camera, type Look, SHADES } from '../../flow/look.ts';
import { AMBIENT, type Easel, type Painter, SURFACE_TONE, slopesOf } from './painter.ts';

const VOLUME_PIXELS = 320;

function shadeOf({ shades }: Look, tone: number): number {
  return shades[Math.round(((tone + 1) * (SHADES - 1)) / 2)];
}

function paintPlane(easel: Easel, { density, velocity, scalars }: Fields, look: Look): ImageData {
  const { quantity, centre = 0, scale } = easel.subject;
  const { size } = easel.simulation;
  const [[columns, rows], [dx, dy], right] = [size, slopesOf(easel), size.length];
  const [values, up] = [scalars?.[quantity] ?? density, right * columns];
  const vorticity = (u: number, v: number): number =>
    (dx * (velocity[v + right] - velocity[v] + velocity[v + up + right] - velocity[v + up]) -
      dy * (velocity[u + up] - velocity[u] + velocity[u + up + right] - velocity[u + right])) /
    2;
  const mean = (cell: number): number =>
    (values[cell] + values[cell + 1] + values[cell + columns] + values[cell + columns + 1]) / 4;
  const image = new ImageData(columns - 1, rows - 1);
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0; y < image.height; y++) {
    for (let x = 0, cell = y * columns; x < image.width; x++, cell++) {
      const value =
        quantity === 'vorticity' ? vorticity(cell * right, cell * right + 1) : (mean(cell) - centre) / scale;
      pixels[(image.height - 1 - y) * image.width + x] = shadeOf(look, Math.tanh(value));
    }
  }
  return image;
}

/** A value at a point of the unit cube about the origin. */
type Volume = (x: number, y: number, z: number) => number;

/** Q, and the vorticity about z. */
function volumesOf(easel: Easel, { velocity }: Fields): Volume[] {
  const [[nx, ny, nz], slopes] = [easel.simulation.size, slopesOf(easel)];
  // A layer of periodic copies all round spares each sample its wrapping.
  const [row, plane] = [nx + 2, (nx + 2) * (ny + 2)];
  const [cores, spins] = [0, 1].map(() => new Float32Array(plane * (nz + 2)));
  const [ringX, ringY, ringZ] = [
    [nx, 3],
    [ny, 3 * nx],
    [nz, 3 * nx * ny],
  ].map(([side, stride]) => Int32Array.from({ length: side + 4 }, (_, i) => ((i + side - 2) % side) * stride));
  const g = new Float64Array(9);
  for (let z = 1, at = 0; z <= nz + 2; z++) {
    for (let y = 1; y <= ny + 2; y++) {
      for (let x = 1; x <= nx + 2; x++, at++) {
        const [i, j, k] = [ringX[x], ringY[y], ringZ[z]];
        for (let c = 0; c < 3; c++) {
          g[c] = ((velocity[ringX[x + 1] + j + k + c] - velocity[ringX[x - 1] + j + k + c]) * slopes[0]) / 2;
          g[3 + c] = ((velocity[i + ringY[y + 1] + k + c] - velocity[i + ringY[y - 1] + k + c]) * slopes[1]) / 2;
          g[6 + c] = ((velocity[i + j + ringZ[z + 1] + c] - velocity[i + j + ringZ[z - 1] + c]) * slopes[2]) / 2;
        }
        cores[at] = -(g[0] * g[0] + g[4] * g[4] + g[8] * g[8]) / 2 - g[1] * g[3] - g[2] * g[6] - g[5] * g[7];
        spins[at] = g[1] - g[3];
      }
    }
  }
  const index = (place: number, side: number): number =>
    Math.min(Math.max((place + 0.5) * side + 0.5, 0), side + 0.999);
  return [cores, spins].map((values) => {
    const line = (at: number, share: number): number => values[at] + share * (values[at + 1] - values[at]);
    return (x, y, z) => {
      const i = index(x, nx);
      const j = index(y, ny);
      const k = index(z, nz);
      const at = (i | 0) + (j | 0) * row + (k | 0) * plane;
      const [a, b, c] = [i - (i | 0), j - (j | 0), k - (k | 0)];
      const low = (1 - b) * line(at, a) + b * line(at + row, a);
      return low + c * ((1 - b) * line(at + plane, a) + b * line(at + plane + row, a) - low);
    };
  });
}

function paintVolume(easel: Easel, fields: Fields, look: Look, camera: Camera): ImageData {
  const [[core, spin], [right, up, ahead]] = [volumesOf(easel, fields), axesOf(camera)];
  const [[ax, ay, az], { slice, level }, stride] = [
    ahead.map((share) => share || 1e-6),
    camera,
    1 / Math.max(...easel.simulation.size),
  ];
  const [cold, warm] = [-SURFACE_TONE, SURFACE_TONE].map((tone) => shadeOf(look, tone));

  function lit(x: number, y: number, z: number, isCut: boolean): number {
    const gx = core(x + stride, y, z) - core(x - stride, y, z);
    const gy = core(x, y + stride, z) - core(x, y - stride, z);
    const gz = core(x, y, z + stride) - core(x, y, z - stride);
    const facing = isCut ? 0.5 : Math.abs(gx * ax + gy * ay + gz * az) / Math.sqrt(gx * gx + gy * gy + gz * gz);
    const [light, share] = [AMBIENT + (1 - AMBIENT) * facing, (1 + Math.tanh(2 * spin(x, y, z))) / 2];
    let pixel = 0xff000000;
    for (let shift = 0; shift < 24; shift += 8)
      pixel |= (light * ((1 - share) * ((cold >>> shift) & 255) + share * ((warm >>> shift) & 255))) << shift;
    return pixel;
  }

  /** The pixel of the ray through a point. */
  function cast(x: number, y: number, z: number): number {
    const within = (bound: typeof Math.max, sign: number): number =>
      bound(-x / ax + sign / Math.abs(ax), -y / ay + sign / Math.abs(ay), -z / az + sign / Math.abs(az));
    const [near, far] = [within(Math.max, -0.5), within(Math.min, 0.5)];
    if (slice !== undefined) {
      const t = (slice - 0.5 - z) / az;
      return t > near - 1e-4 && t < far + 1e-4
        ? shadeOf(look, Math.tanh(spin(x + t * ax, y + t * ay, slice - 0.5) / 2))
        : 0;
    }
    for (let t = near, before = 0; t < far; t += stride) {
      const now = core(x + t * ax, y + t * ay, z + t * az);
      if (now > level) {
        const hit = t === near ? t : t - (stride * (now - level)) / (now - before);
        return lit(x + hit * ax, y + hit * ay, z + hit * az, t === near);
      }
      before = now;
    }
    return 0;
  }

  const image = new ImageData(VOLUME_PIXELS, VOLUME_PIXELS);
  const pixels = new Uint32Array(image.data.buffer);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const u = APERTURE * (((pixel % VOLUME_PIXELS) + 0.5) / VOLUME_PIXELS - 0.5);
    const v = APERTURE * (0.5 - (Math.floor(pixel / VOLUME_PIXELS) + 0.5) / VOLUME_PIXELS);
    pixels[pixel] = cast(u * right[0] + v * up[0], u * right[1] + v * up[1], u * right[2] + v * up[2]);
  }
  return image;
}

export function cpuPainter(easel: Easel): Painter {
  let fields: Fields | undefined;
  return async (look) => {
    fields = await easel.simulation.fields(undefined, fields);
    return look.camera ? paintVolume(easel, fields, look, look.camera) : paintPlane(easel, fields, look);
  };
}
