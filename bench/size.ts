import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { printTable } from './isolate.js';

/** The most that `tie` and each class may weigh, in bytes. The tests enforce it. */
export const budgets: { name: string; from: string; target: number }[] = [
  { name: 'TieStdHash', from: '@perltie/tie-std-hash', target: 2400 },
  { name: 'TieStdArray', from: '@perltie/tie-std-array', target: 4000 },
  { name: 'TieStdScalar', from: '@perltie/tie-std-scalar', target: 1300 },
];

/** The bytes that the named exports add to a bundle, minified and gzipped. */
export function bundleSize(names: string, from: string): number {
  const stdin = { contents: `export { ${names} } from '${from}';`, resolveDir: join(import.meta.dirname, '..') };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: 'esm', external: ['node:*'], write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

export default function compareSizes(): void {
  printTable(
    'Bundle size: bytes, minified and gzipped',
    ['import', 'target', 'bytes', 'through compat'],
    [
      ...budgets.map(({ name, from, target }) => {
        const bytes = bundleSize(`tie, ${name}`, from);
        return [`tie, ${name}`, target, bytes > target ? `${bytes} (miss)` : bytes, bundleSize(`tie, ${name}`, '@perltie/compat')];
      }),
      ['valtio/vanilla', '', bundleSize('proxy, snapshot, subscribe', 'valtio/vanilla'), ''],
      ['on-change', '', bundleSize('default', 'on-change'), ''],
      ['@vue/reactivity', '', bundleSize('reactive', '@vue/reactivity'), ''],
    ],
  );
}
