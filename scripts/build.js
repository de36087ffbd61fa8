// Builds dist/: the WebAssembly modules, the bundled JavaScript and the type declarations.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const WASM_MODULES = [
  'src/formats/tables/assembly/decimals.ts',
  'src/formats/tables/assembly/print.ts',
  'src/formats/pickle/assembly/pickle.ts',
  'src/statistics/assembly/posterior.ts',
  'src/rain/forecast/assembly/showers.ts',
  'src/engines/assembly/ensemble.ts',
  'src/engines/adaptive/assembly/adaptive.ts',
  'src/engines/published/assembly/bottom-up.ts',
  'src/engines/hydraulic/assembly/flow.ts',
];

rmSync('dist', { recursive: true, force: true });

for (const source of WASM_MODULES) {
  const { error, stderr } = await asc.main([
    source,
    ...['--outFile', `dist/${basename(source, '.ts')}.wasm`],
    ...['--enable', 'simd'],
    ...['--runtime', 'stub'],
    ...['--use', 'abort='],
    '-O3',
    '--noAssert',
    // Helpers that take vectors are shared between a module's files, never with the host.
    ...['--disableWarning', '112'],
  ]);
  process.stderr.write(stderr.toString());
  if (error) process.exit(1);
}

const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };
await build({
  ...common,
  entryPoints: {
    index: 'src/index.ts',
    worker: 'src/engines/worker.ts',
    'flow-worker': 'src/engines/hydraulic/worker.ts',
    'showers-worker': 'src/rain/forecast/worker.ts',
    'server-worker': 'src/service/server-worker.ts',
    'rain-input-worker': 'src/rain/write/worker.ts',
  },
  outdir: 'dist',
  format: 'esm',
  splitting: true,
  packages: 'external',
});

await build({
  entryPoints: ['src/report/page/main.ts', 'src/report/page/style.css'].map((path) => ({
    in: path,
    out: 'page',
  })),
  outdir: 'dist',
  bundle: true,
  minify: true,
  target: 'es2022',
});

// One CommonJS file starts 50 ms sooner than modules do. The packages that every run needs, or that
// come as modules only, are part of it; the others load when a command first uses them.
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const inlined = ['commander', 'flatbush', 'flatqueue'];
const { outputFiles } = await build({
  ...common,
  entryPoints: ['src/cli/main.ts'],
  write: false,
  // Names stay, for the stack traces of --debug.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  format: 'cjs',
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
  define: { 'import.meta.url': '__filename' },
});
// Node parses pure ASCII faster, and esbuild leaves the other characters in regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/cli.cjs', outputFiles[0].text.replace(/[\x80-\uffff]/g, escaped), {
  mode: 0o755,
});

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.types.json'], { stdio: 'inherit' });

writeFileSync('dist/.complete', '');
