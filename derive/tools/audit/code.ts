/** Reads an expression as it stands in C, Fortran or Python: with casts, typed numbers, `pow`, members and subscripts. */
import { type Expression, parseExpression } from '../../../common/expression.ts';
import { blank, PATH } from './formula-file.ts';

export interface Code {
  /** Its names are as they were written, without spaces. */
  readonly expression: Expression;
  readonly names: readonly { readonly name: string; readonly offset: number }[];
}

export interface Context {
  /** Whether a name, such as `u(1)`, stands for a number. */
  isValue(name: string): boolean;
  /** Whether a word is a constant that may be a subscript. */
  isIndex(word: string): boolean;
  /** The words that the file uses in declarations. */
  readonly types: ReadonlySet<string>;
}

const TYPE = /^(T|dble|[fF](16|32|64)|half)$|real|float|double|scalar|type|_t$/i;
const POWER = /^_*(pow[fin]?|power)$/;
const MATH = /^_*(r?sqrt|cbrt|f?abs|exp|log|sin|cos|tan|f?min|f?max|floor|ceil)f?$/;

const lastOf = (path: string): string => path.replace(/^.*(\.|::)/, '');

/** Every character keeps its place. */
function withoutTypes(text: string, { isValue, types }: Context): string {
  return text
    .replace(/\bstatic_cast *<[^<>]*>| as f(32|64)\b/g, blank)
    .replace(/\((?<!\w *\() *(?:const |long )?([A-Za-z_][\w:]*) *\)(?= *([\w.(+-]))/g, (cast, name, next) => {
      // Before a sign, brackets round a name may be just that.
      const isCast = !isValue(name) && (!'+-'.includes(next) || types.has(name) || TYPE.test(name));
      return isCast ? blank(cast) : cast;
    })
    .replace(/(?<![\w.])(\d+\.?\d*|\.\d+)d(?=[-+]?\d)/gi, '$1e')
    .replace(
      /(?<![\w.])((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(_\w+|f(?:32|64)?|l)\b/gi,
      (_, number, kind) => number + blank(kind),
    );
}

export function readCode(source: string, context: Context): Code {
  const { isValue, isIndex, types } = context;
  const isType = (name: string): boolean => !isValue(name) && (types.has(lastOf(name)) || TYPE.test(lastOf(name)));
  const isFunction = (name: string): boolean => isType(name) || POWER.test(lastOf(name)) || MATH.test(lastOf(name));

  // The parser sees a placeholder of the same length for each name, and hands them back in the same order.
  const found: { name: string; offset: number }[] = [];
  const pattern = new RegExp(`(?<![\\w.])(${PATH})( *\\()?`, 'g');
  const plain = withoutTypes(source, context);
  let [text, done] = ['', 0];
  for (const { 1: path, 2: bracket = '', index } of plain.matchAll(pattern)) {
    if (index < done) continue;
    // Fortran's subscripts look like a call.
    const [subscripts = ''] = (bracket && /^ *\([\w, ]+\)/.exec(plain.slice(index + path.length))) || [];
    const isElement =
      !isFunction(path) &&
      subscripts.match(/\w+/g)?.every((word) => /^([xyz]|\d+)$/.test(word) || isIndex(word) || !isValue(word));
    const name = path + (isElement ? subscripts : '');
    const isCall = bracket !== '' && isFunction(path);
    found.push({ name: name.replace(/\s/g, ''), offset: index });
    text += plain.slice(done, index) + 'n'.repeat(name.length + (isCall ? bracket.length - 1 : 0));
    done = text.length;
  }

  const names: Code['names'][number][] = [];
  function restore(node: Expression): Expression {
    if (node.kind === 'number') return node;
    if (node.kind === 'negate') return { ...node, operand: restore(node.operand) };
    if (node.kind === 'binary') return { ...node, left: restore(node.left), right: restore(node.right) };
    const own = found.shift() as Code['names'][number];
    if (node.kind === 'name') {
      names.push(own);
      return { kind: 'name', name: own.name };
    }
    const operands = node.operands.map(restore);
    const [left, right] = operands;
    if (POWER.test(lastOf(own.name)) && operands.length === 2) return { kind: 'binary', operator: '^', left, right };
    // Fortran gives the kind second, as in real(2, wp).
    if (isType(own.name) && right?.kind === 'name') names.pop();
    const isWrapped = operands.length === 1 && left.kind === 'number' && !isFunction(own.name) && !isValue(own.name);
    return left && (isType(own.name) || isWrapped) ? left : { kind: 'call', name: own.name, operands };
  }
  return { expression: restore(parseExpression(text + plain.slice(done))), names };
}
