// Follows each page as a reader would. A block marked `file=NAME` is saved, and a `console` block is run and compared.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { missing } from '../support/backends.ts';
import { BIN, ROOT, scratch, transcript } from '../support/cli.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

function blocksOf(page) {
  return [...textOf(page).matchAll(/^```(\w*)(?: file=(\S+))?\n(.*?)^```$/gms)].map(([, kind, file, text]) => ({
    kind,
    file,
    text,
  }));
}

/** A project that has installed the package. */
function project() {
  const folder = scratch({ 'package.json': '{"type": "module"}' });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/momentforge'));
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  return folder;
}

/** `…` stands for anything, and spaces for any spaces. */
function patternOf(shown) {
  const parts = shown.split('…').map((part) =>
    part
      .trim()
      .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      .replace(/\s+/g, '\\s+'),
  );
  return new RegExp(`^\\s*${parts.join('[^]*')}\\s*$`);
}

function bash(script, options) {
  return spawnSync('bash', ['-c', `exec 2>&1; set -o pipefail; ${script}`], { encoding: 'utf8', ...options });
}

/** Our command, what it does with its streams, and any programs that read its output. */
const OURS = /^npx momentforge ([^|>&#]+?)( > \/dev\/null 2>&1| 2> \/dev\/null)?(?: \| (.*))?(?: +#.*)?$/;

/** Runs our command in this process where it can, to share derivations. The shell still splits the words. */
async function runLine(line, cwd) {
  const [isOurs, words, redirection = '', readers] = OURS.exec(line) ?? [];
  if (!isOurs) {
    return bash(
      line.replaceAll('npx momentforge', `node "${BIN}"`).replaceAll('npx ', `"${ROOT}"/node_modules/.bin/`),
      { cwd },
    );
  }
  const args = bash(`printf '%s\\0' ${words}`, { cwd }).stdout.split('\0').slice(0, -1);
  const { status, said } = await transcript(args, { cwd });
  const streams = { '': ['stdout', 'stderr'], ' 2> /dev/null': ['stdout'] }[redirection] ?? [];
  const stdout = said.flatMap(({ stream, text }) => (streams.includes(stream) ? text : [])).join('');
  return readers && status === 0 ? bash(readers, { cwd, input: stdout }) : { status, stdout };
}

async function runSession(text, cwd) {
  for (const entry of text.split(/^\$ /m).slice(1)) {
    const [command, ...shown] = entry.split('\n');
    const { status, stdout } = await runLine(command, cwd);
    // A slow machine tells what it is doing.
    expect(stdout.replace(/^.* …\n|^step \d+ of .*\n/gm, ''), command).toMatch(patternOf(shown.join('\n')));
    expect(status, command).toBe(Number(/# exits with (\d)/.exec(command)?.[1] ?? 0));
  }
}

for (const page of PAGES.filter((name) => textOf(name).includes('```console'))) {
  const needs = { c: /^\$ cc /m, mpi: /^\$ mpirun /m };
  const lacks = (program) => process.env.CI !== 'true' && spawnSync(program, ['--version']).status !== 0;
  const skip =
    Object.entries(needs).some(([tool, command]) => missing[tool] && command.test(textOf(page))) ||
    ['g++', 'gfortran', 'python3'].some((program) => textOf(page).includes(`${program} `) && lacks(program));
  test.skipIf(skip)(`the examples in ${page} print what it shows`, async () => {
    const cwd = project();
    for (const { kind, file, text } of blocksOf(page)) {
      if (file) writeFileSync(join(cwd, file), text);
      if (kind === 'console') await runSession(text, cwd);
    }
  });
}

test.for([...PAGES, 'CONTRIBUTING.md'])('the links in %s lead somewhere', (page) => {
  const prose = textOf(page).replace(/^```.*?^```$/gms, '');
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)\s#]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`](${page})`))).toEqual([]);
});

test('the gallery has a link and a picture for each case, and a link for each scheme', () => {
  const [gallery, inside] = [textOf('docs/gallery.md'), (folder) => readdirSync(join(ROOT, folder))];
  const cases = inside('examples').filter((file) => file.endsWith('.yaml'));
  const files = [...cases, ...inside('examples/schemes').map((file) => `schemes/${file}`)];
  expect(files.filter((file) => !gallery.includes(`](../examples/${file})`))).toEqual([]);
  expect(cases.filter((file) => !gallery.includes(`/gallery/${file.replace('yaml', '')}`))).toEqual([]);
  const pictures = [...gallery.matchAll(/src="([^"]+)"/g)].map(([, path]) => path);
  expect(pictures.filter((path) => !existsSync(join(ROOT, 'docs', path)))).toEqual([]);
});
