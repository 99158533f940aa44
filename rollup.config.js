// Builds the package in the working directory: one entry for each script that its manifest exports.
import { readFileSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import typescript from '@rollup/plugin-typescript';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
rmSync('dist', { recursive: true, force: true });

export default {
  input: Object.values(manifest.exports)
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.replace('./dist/', 'src/').replace(/\.js$/, '.ts')),
  external: (id) => !id.startsWith('.') && !id.startsWith('src/') && !isAbsolute(id),
  // Separate modules let a bundler drop whole files under `sideEffects: false`.
  output: { dir: 'dist', preserveModules: true, preserveModulesRoot: 'src' },
  treeshake: { moduleSideEffects: false },
  plugins: [
    typescript({
      tsconfig: join(import.meta.dirname, 'tsconfig.json'),
      include: ['src/**/*.ts'],
      filterRoot: process.cwd(),
      noEmitOnError: true,
      compilerOptions: { rootDir: join(process.cwd(), 'src'), outDir: join(process.cwd(), 'dist') },
    }),
  ],
};
