/** The shape of a case file. Its descriptions are what an editor shows, through schemas/case.schema.json. */
import { z } from 'zod';
import { asNumber, flag, keyword, numeric } from '../../../common/document.ts';
import { imageKeys, padKey } from './image-keys.ts';
import { EXTRA_QUANTITIES } from './quantities.ts';

const caseLimits = { side: 2 ** 31 - 1, solids: 10_000, probes: 1_000, name: 200 } as const;

const count = numeric(z.int().min(1));
const positive = numeric(z.number().positive());
const path = z.string().trim().min(1);
const name = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : value),
  z
    .string()
    .max(caseLimits.name)
    .regex(/^\P{Cc}+$/u, 'a name is one line of text, with no tabs or control codes'),
);

const formula = z
  .preprocess(asNumber, z.union([z.number(), z.string()]))
  .meta({ id: 'formula', description: 'A number, or an expression such as "0.01*sin(2*pi*z/nz)"' });
const vector = z.array(formula).min(1).max(3).meta({ id: 'vector', description: 'One entry for each dimension' });
const triple = z.array(formula).length(3);

const surfaceParameters = z
  .record(z.string(), formula)
  .optional()
  .describe('Its own values of those that act at a wall, such as {angle: 60}');

const BOUNDARY_TYPES = ['wall', 'slip', 'inlet', 'outlet'] as const;
const boundary = z
  .union([
    keyword([...BOUNDARY_TYPES, 'periodic']),
    z.strictObject({
      type: keyword(BOUNDARY_TYPES),
      velocity: vector.optional().describe('Of a moving wall or an inlet; it may vary with x, y, z and t'),
      density: formula.optional().describe('Held at an outlet'),
      pressure: formula.optional().describe('Held at an outlet; it may vary with t'),
      parameters: surfaceParameters,
    }),
  ])
  .transform((value) => (typeof value !== 'string' ? value : value === 'periodic' ? undefined : { type: value }))
  .meta({ id: 'boundary' })
  .optional();

const solid = z.strictObject({
  name: name.optional().describe('Labels the force on this solid'),
  sphere: z.strictObject({ centre: vector, radius: formula }).optional(),
  cylinder: z
    .strictObject({
      centre: vector,
      radius: formula,
      axis: z
        .union([keyword(['x', 'y', 'z']), triple])
        .optional()
        .describe('z by default'),
      length: formula.optional().describe('Endless by default'),
    })
    .optional(),
  box: z.strictObject({ from: vector, to: vector }).optional().describe('Two opposite corners'),
  stl: path.optional().describe('An ASCII or binary STL file, which is scaled, then rotated, then translated'),
  sheet: flag.optional().describe('Whether the mesh is a surface with fluid on both sides, whose holes stay open'),
  image: path
    .optional()
    .describe('One voxel for each cell: TIFF, PNG, .npy, NRRD, MetaImage, text, raw voxels or a folder of slices'),
  ...imageKeys,
  pad: padKey,
  threshold: formula.optional().describe('Voxels of this value or more are solid'),
  label: z
    .union([formula, z.array(formula).min(1).max(256)])
    .optional()
    .describe('Voxels of this value, or of these, are solid'),
  scale: z.union([formula, triple]).optional(),
  rotate: z
    .union([triple, z.strictObject({ axis: triple, angle: formula })])
    .optional()
    .describe('Degrees about x, then y, then z; or an axis and an angle'),
  translate: z.array(formula).min(2).max(3).optional(),
  wrap: flag
    .optional()
    .describe('Whether what sticks out through a periodic face comes back in; not for stl by default'),
  surface: keyword(['interpolated', 'staircase']).optional().describe('A staircase is coarser and faster'),
  fluid: keyword(['outside', 'inside']).optional().describe('inside makes a pipe or a vessel of it'),
  velocity: vector.optional().describe('Of its surface, which stays where it is; it may vary with x, y, z and t'),
  centre: vector.optional().describe('The point that its torque is about, if not its own centre'),
  parameters: surfaceParameters,
});

const shape = solid
  .omit({ name: true, sheet: true, surface: true, fluid: true, velocity: true, centre: true, parameters: true })
  .extend({ value: formula.optional().describe('Of the scalar inside it; 1 by default') });

const condition = z.strictObject({
  value: formula.optional(),
  flux: formula.optional().describe('Into the fluid, for each unit of area and of time'),
});

const scalar = z.strictObject({
  diffusivity: formula.optional().describe('Required, but for a scalar that the scheme file defines'),
  initial: z
    .union([formula, z.array(shape).min(1).max(caseLimits.solids)])
    .optional()
    .describe('It may vary with x, y and z, or be a list of shapes; 0 by default'),
  scheme: path.optional().describe('flow, to follow its populations, or one with "conserves: mass" such as d2q5'),
  source: formula.optional().describe('Per unit of time; it may vary with the scalars, x, y, z and t'),
  offset: formula.optional().describe('Subtracted before it is stored; about the least initial value by default'),
  boundaries: z
    .record(z.string(), condition)
    .optional()
    .describe('For faces, and for solids by name; the others let none through'),
});

const target = { file: path, every: count.optional().describe('Steps between writes') };

/** An output is its file's name, or that with options. */
function output<T extends z.ZodType<{ file: string }>>(options: T): z.ZodType<z.output<T>> {
  return z
    .union([path, options])
    .transform((value) => (typeof value === 'string' ? { file: value } : value) as z.output<T>);
}

const plain = output(z.strictObject(target));
const picture = output(
  z.strictObject({
    ...target,
    field: z.string().optional().describe('speed (the default), vorticity, or a CSV column such as rho or ux'),
    slice: z
      .strictObject({ x: formula.optional(), y: formula.optional(), z: formula.optional() })
      .optional()
      .describe('Where a 3D flow is cut, such as {z: 10}'),
    range: z.array(formula).length(2).optional().describe('The values at the two ends of the colour scale'),
    zoom: numeric(z.int().min(1).max(64)).optional().describe('Pixels along the side of a cell'),
  }),
);

const outputs = z.strictObject({
  every: count.optional().describe('Steps between writes, for each output that does not give its own'),
  fields: z
    .array(z.string().trim().meta({ examples: EXTRA_QUANTITIES }))
    .optional()
    .describe('pressure, vorticity or stress, added to csv, vti and probes'),
  csv: plain.optional().describe('One row for each fluid cell'),
  vti: plain.optional().describe('For ParaView; with "every", a series and its .pvd file'),
  png: z
    .union([picture, z.array(picture).max(100)])
    .optional()
    .describe('A picture of a slice, or a list of them'),
  probes: z
    .strictObject({ ...target, points: z.array(vector).min(1).max(caseLimits.probes) })
    .optional()
    .describe('Values at points over time, as CSV'),
  forces: plain.optional().describe('The force on each solid over time, as CSV'),
  fluids: plain.optional().describe('The volume, centre and mean velocity of each of two fluids over time, as CSV'),
  checkpoint: plain.optional().describe('The whole state, for --resume; also written on Ctrl-C'),
});

export const caseSchema = z
  .strictObject({
    $schema: z.string().optional(),
    scheme: path.describe('A built-in scheme such as d3q27, or a scheme file'),
    models: z
      .union([path, z.array(path).max(20)])
      .optional()
      .describe('Added to the scheme, such as smagorinsky or magic'),
    parameters: z
      .record(z.string(), formula)
      .optional()
      .describe('Of the scheme and its models; in SI if they and the case have units'),
    inputs: z
      .record(z.string(), z.union([formula, z.strictObject({ image: path, ...imageKeys })]))
      .optional()
      .describe('Of the scheme and its models, for each cell: a formula in x, y, z and t, or an image'),
    size: z
      .array(numeric(z.int().min(1).max(caseLimits.side)))
      .min(1)
      .max(3)
      .optional()
      .describe('Cells along each axis, with no ghost or wall layers; those of an image by default'),
    constants: z.record(z.string(), formula).optional().describe('Names for use in expressions'),
    units: z
      .strictObject({
        dx: formula.describe('The side of a cell, in m'),
        dt: formula.optional().describe('The length of a step, in s'),
        latticeSpeed: formula.optional().describe('In place of dt: reference.speed in cells per step, such as 0.05'),
        density: formula.optional().describe('Of the fluid at rest, in kg/m³; 1 by default'),
      })
      .optional()
      .describe('Puts the case and its output in SI units'),
    reference: z
      .strictObject({ speed: formula.optional(), length: formula.optional(), area: formula.optional() })
      .optional()
      .describe('The scales of the Reynolds number and the force coefficients'),
    omega: z
      .union([numeric(z.number().gt(0).lt(2)), z.array(numeric(z.number())), z.record(z.string(), formula)])
      .optional()
      .describe('The shear rate, between 0 and 2, rates by name, or one rate for each moment'),
    viscosity: formula.optional().describe('Kinematic, in place of omega; it may vary with the scalars, x, y, z and t'),
    force: vector
      .optional()
      .describe('Per unit volume; it may vary with rho, the velocity, the scalars, x, y, z and t'),
    gravity: vector.optional().describe('An acceleration; it may vary as the force does'),
    boundaries: z
      .strictObject({ 'x-': boundary, 'x+': boundary, 'y-': boundary, 'y+': boundary, 'z-': boundary, 'z+': boundary })
      .optional()
      .describe('An axis that is not named is periodic'),
    solids: z.array(solid).max(caseLimits.solids).optional(),
    scalars: z.record(z.string(), scalar).optional().describe('Carried with the flow, by name'),
    initial: z
      .strictObject({
        density: formula.optional(),
        pressure: formula.optional(),
        velocity: vector.optional(),
        temperature: formula
          .optional()
          .describe("For a scheme that conserves energy; 1, the lattice's own, by default"),
        balanced: flag
          .optional()
          .describe('Whether the pressure starts in balance with the force, as it does for two fluids'),
      })
      .optional()
      .describe('It may vary with x, y and z; the fluid is at rest by default'),
    steps: numeric(z.int().min(0)).optional().describe('The total, also when resuming'),
    duration: formula.optional().describe('In place of steps: the time to run for'),
    steady: z
      .union([positive, z.strictObject({ tolerance: positive, every: count.optional() })])
      .optional()
      .describe('Stop once the velocity changes by less than this fraction of itself between checks'),
    output: outputs.optional(),
  })
  .meta({ title: 'momentforge case' });

export type CaseFile = z.output<typeof caseSchema>;
/** Once its size is known. */
export type CaseDocument = CaseFile & { size: number[] };
export type SolidEntry = z.output<typeof solid>;
export type ShapeEntry = z.output<typeof shape>;
export type ScalarEntry = z.output<typeof scalar>;
export type BoundaryEntry = NonNullable<z.output<typeof boundary>>;
export type PictureEntry = z.output<typeof picture>;
/** A number, or the text of an expression. */
export type Formula = z.output<typeof formula>;
