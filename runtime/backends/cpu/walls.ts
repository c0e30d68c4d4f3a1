/** Applies the walls of one row in JavaScript. */
import type { Reals } from '../../../common/kernel.ts';
import { type Dialect, WallFormula } from '../../boundaries/walls/formula.ts';
import { interpret } from './interpret.ts';
import type { Workspace } from './workspace.ts';

/** For the row that is `shift` reals on from `at`. `now` is where the step's clocks begin. */
type WallPass = (row: number, shift: number, now: number, last: boolean) => void;

const PARAMETERS = ['row', 'shift', 'now', 'last'];

/** `at` is as a row function takes it. The code is printed from the plan, and holds no text of a user's. */
export function wallPasses(work: Workspace, memory: Reals, at: Uint32Array): Record<'arrive' | 'leave', WallPass> {
  const { wallPlan, wallRows, wallLinks, wallSolids, wallMail, wallNumbers, wallClocks, stencil } = work;
  const entry = (list: number): string => `${list * wallLinks.length} + link`;
  const dialect: Dialect = {
    real: (name) => `let ${name}`,
    index: (name) => `let ${name}`,
    shiftRight: '>>>',
    unlessZero: (factor, value) => `${factor} !== 0 ? ${value} : 0`,
    word: () => 'wallLinks[link]',
    solid: () => 'wallSolids[link]',
    opposite: (direction) => `opposite[${direction}]`,
    weight: (direction) => `weights[${direction}]`,
    slot: (direction) => `memory[at[${direction}] + shift + cell]`,
    mail: (list) => `wallMail[${entry(list)}]`,
    number: (list) => `wallNumbers[${entry(list)}]`,
    clock: (index) => `wallClocks[now + ${index}]`,
  };
  const [opposite, weights] = [Int32Array.from(stencil.opposite), Float64Array.from(wallPlan.weights)];
  const arrays = { memory, at, opposite, weights, wallRows, wallLinks, wallSolids, wallMail, wallNumbers, wallClocks };
  const compile = (pass: 'arrive' | 'leave'): WallPass => {
    const loop = new WallFormula(wallPlan, dialect).loop(pass);
    const code = `let first = wallRows[2 * row];\nlet end = wallRows[2 * row + 2];\n${loop}`;
    try {
      return new Function(`{${Object.keys(arrays)}}`, `return (${PARAMETERS}) => {\n${code}\n};`)(arrays);
    } catch (error) {
      if (error instanceof EvalError) return interpret(code, arrays, PARAMETERS);
      throw error;
    }
  };
  return { arrive: compile('arrive'), leave: compile('leave') };
}
