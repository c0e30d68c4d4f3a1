/** `#assets` for the browser, where Vite inlines the files. */
const files = import.meta.glob<string>(['../templates/*', '../schemes/**/*', '../derive/tools/audit/paper/*'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

export function readAsset(path: string): string {
  return files[`../${path}`];
}

export function listAssets(folder: string): string[] {
  const prefix = `../${folder}/`;
  return Object.keys(files)
    .filter((path) => path.startsWith(prefix) && !path.includes('/', prefix.length))
    .map((path) => path.slice(prefix.length))
    .sort();
}
