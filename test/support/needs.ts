import { execFileSync, spawnSync } from 'node:child_process';
import { test } from 'vitest';
import { hasChromium } from '../../scripts/lib/chromium.js';
import { hasReferenceData } from '../../scripts/lib/reference-data.js';

export { referenceData } from '../../scripts/lib/reference-data.js';

const succeeds = (command, ...args) => spawnSync(command, args).status === 0;
const hasCommand = (name) => () => spawnSync(name, ['--version']).error === undefined;

/** Debian's Python packages belong to its own interpreter, which need not be first on the path. */
const pythonWith = (module) =>
  ['/usr/bin/python3', 'python3'].find((python) => succeeds(python, '-c', `import ${module}`));

const PROBES = {
  data: hasReferenceData,
  chromium: hasChromium,
  ncgen: hasCommand('ncgen'),
  ogr2ogr: hasCommand('ogr2ogr'),
  gdal_translate: hasCommand('gdal_translate'),
  bzip2: () => succeeds('bzip2', '--help'),
  xmllint: hasCommand('xmllint'),
  netCDF4: () => pythonWith('netCDF4'),
  networkx: () => pythonWith('networkx, numpy'),
  openpyxl: () => pythonWith('openpyxl, xlsxwriter'),
  tar: () => succeeds('tar', '--format=gnu', '--version'),
  zip: hasCommand('zip'),
};
const found = {};
const probe = (need) => (found[need] ??= PROBES[need]() ?? false);

/** A `test` that skips, and says why, where the reference data or a system package is absent. */
export function testWith(...needs) {
  const absent = needs.filter((need) => !probe(need));
  if (absent.length === 0) return test;
  const names = absent.map((need) => (need === 'data' ? 'the reference data' : need)).join(' and ');
  if (process.env.DRAINCAST_REQUIRE_TOOLS && absent.some((need) => need !== 'data'))
    throw new Error(`CI lacks ${names}`);
  process.stderr.write(`Skipping a test that needs ${names}; see docs/development.md\n`);
  return test.skip;
}

export function runPython(module, script, ...args) {
  return execFileSync(probe(module), ['-c', script, ...args], { encoding: 'utf8', maxBuffer: 1e8 });
}
