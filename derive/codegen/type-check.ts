/** Has the TypeScript compiler read generated modules before anyone else does. */
import { Project, ts } from 'ts-morph';
import { CheckError } from '../../common/errors.ts';
import type { Content } from './files.ts';

export function typeCheck(files: ReadonlyMap<string, Content>): void {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      strict: true,
      noUnusedLocals: true,
      target: ts.ScriptTarget.ES2020,
      module: ts.ModuleKind.ESNext,
      // The generated code needs little, and the whole standard library takes a second to load.
      lib: ['lib.es5.d.ts', 'lib.es2015.core.d.ts', 'lib.es2015.promise.d.ts'],
      skipLibCheck: true,
      types: [],
    },
  });
  for (const [name, content] of files) {
    if (name.endsWith('.ts')) project.createSourceFile(name, content as string);
  }
  const [problem] = project.getPreEmitDiagnostics();
  if (!problem) return;
  const place = `${problem.getSourceFile()?.getBaseName()}:${problem.getLineNumber()}`;
  const message = ts.flattenDiagnosticMessageText(problem.compilerObject.messageText, ' ');
  throw new CheckError(`the generated module does not type-check, so nothing was written: ${place}: ${message}`);
}
