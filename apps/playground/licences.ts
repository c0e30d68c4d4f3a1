/** Gathers the licences of all that the site bundles. Vite's own list leaves out workers and fonts. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'vite';

const PACKAGE_FOLDER = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/;

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  return [`${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
}

/** `collect` goes into every build, and `write` into the one that ends last. */
export function licenceNotices(fileName: string): { collect: () => Plugin; write: Plugin } {
  const folders = new Set<string>();
  const collect = (): Plugin => ({
    name: 'collect-licences',
    generateBundle(_, bundle) {
      for (const output of Object.values(bundle)) {
        for (const path of output.type === 'chunk' ? output.moduleIds : output.originalFileNames) {
          const [folder] = PACKAGE_FOLDER.exec(path) ?? [];
          if (folder) folders.add(resolve(this.environment.config.root, folder));
        }
      }
    },
  });
  const write: Plugin = {
    name: 'write-licences',
    generateBundle() {
      const own = noticeOf(resolve(this.environment.config.root, '../..'));
      const notices = [own, 'This site also bundles the following works.', ...[...folders].sort().map(noticeOf)];
      this.emitFile({ type: 'asset', fileName, source: `${notices.join(`\n\n${'-'.repeat(80)}\n`)}\n` });
    },
  };
  return { collect, write };
}
