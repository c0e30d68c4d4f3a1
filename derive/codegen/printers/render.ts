/** Fills the Handlebars templates under templates/. */
import Handlebars from 'handlebars';
import { readAsset } from '#assets';
import { memo } from '../../../common/memo.ts';

const handlebars = Handlebars.create();

// Alone on a line, `{{> lines text}}` indents every line of the text as far as itself.
handlebars.registerPartial('lines', (text: string) => (text === '' ? '' : `${text.trimEnd()}\n`));
// Likewise for a list of lines, and for one that goes on as Fortran has it.
handlebars.registerPartial('list', (lines: readonly string[]) => lines.map((line) => `${line}\n`).join(''));
handlebars.registerPartial('continued', (lines: readonly string[]) => lines.join(' &\n    '));

const template = memo((name: string) => handlebars.compile(readAsset(`templates/${name}.hbs`), { noEscape: true }));

export function render(name: string, context: object): string {
  return template(name)(context).replace(/ +$/gm, '');
}
