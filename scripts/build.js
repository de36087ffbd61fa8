// Builds dist/: the WebAssembly kernel, the bundled JavaScript and the type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function runTool(script, ...toolArguments) {
  const path = createRequire(import.meta.url).resolve(script);
  execFileSync(process.execPath, [path, ...toolArguments], { stdio: 'inherit' });
}

rmSync('dist', { recursive: true, force: true });

runTool(
  'assemblyscript/bin/asc.js',
  'src/engine/assembly/index.ts',
  ...['--outFile', 'dist/kernel.wasm'],
  ...['--enable', 'simd'],
  ...['--runtime', 'stub'],
  ...['--use', 'abort='],
  '-O3',
  '--noAssert',
  // Helpers that take vectors are shared between the kernel's files, never with the host.
  ...['--disableWarning', '112'],
);

// A few chunks load faster than a hundred modules, and each command loads only its own.
await build({
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'src/engine/worker.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);

runTool('typescript/bin/tsc', '--project', 'tsconfig.types.json');

writeFileSync('dist/.complete', '');
