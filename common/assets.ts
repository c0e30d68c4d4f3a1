/** The text files that ship with the package: templates, built-in schemes and the like. Import it as `#assets`. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The package finds itself by name, so that this holds for the source and for the bundle alike.
export const packageRoot: string = dirname(createRequire(import.meta.url).resolve('momentforge/package.json'));

export function readAsset(path: string): string {
  return readFileSync(join(packageRoot, path), 'utf8').replaceAll('\r\n', '\n');
}

/** The YAML files in a folder. */
export function listAssets(folder: string): string[] {
  return readdirSync(join(packageRoot, folder))
    .filter((name) => name.endsWith('.yaml'))
    .sort();
}
