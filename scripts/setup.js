// Installs and builds whatever is missing or stale, so that each npm script works on a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const modifiedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

// Standard output is kept for the results of the script that follows.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (modifiedMs('node_modules/.package-lock.json') < modifiedMs('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts');
}

const sources = [...filesUnder('src'), ...filesUnder('models'), 'package.json', 'scripts/build.js'];
if (sources.some((path) => modifiedMs(path) > modifiedMs('dist/.complete'))) {
  console.error('Building draincast...');
  run('node scripts/build.js');
}
